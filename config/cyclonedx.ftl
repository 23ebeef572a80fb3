<#-- A bill of materials in CycloneDX 1.6. BillOfMaterialsIT checks it against the official schema and against the jar. -->
<#assign libraries = []/>
<#list dependencyMap as entry>
  <#assign libraries = libraries + [entry.getKey()]/>
</#list>
<#macro component group name version url licences>
    {
      "type": "library",
      "group": "${group}",
      "name": "${name}",
      "version": "${version}",
      <#-- Scanners know a WebJar's content by its npm name. -->
      "purl": "<#if group == "org.webjars.npm">pkg:npm<#else>pkg:maven/${group}</#if>/${name}@${version}",
      "externalReferences": [<#if url?has_content>{"type": "website", "url": "${url?json_string}"}</#if>],
      "licenses": [<#list licences as licence>{"license": {"name": "${licence.name?json_string}"}}<#sep>, </#list>]
    }<#rt/>
</#macro>
{
  "bomFormat": "CycloneDX",
  "specVersion": "1.6",
  "version": 1,
<#list libraries as it>
  <#if it.artifactId == "cbc-core">
  "metadata": {"component": {"type": "application", "group": "${it.groupId}", "name": "cbc", "version": "${it.version}"}},
  </#if>
</#list>
  "components": [
<#list libraries as it>
  <#if it.artifactId == "spring-boot">
    <#-- Spring Boot's plugin adds these tools to the jar, although they are no dependency. -->
    <@component it.groupId "spring-boot-jarmode-tools" it.version it.url it.licenses/>,
  </#if>
    <@component it.groupId it.artifactId it.version, it.url!"", it.licenses/><#sep>,</#sep>
</#list>
  ]
}
