<?xml version="1.0" encoding="UTF-8"?>
<!-- For the demo's network. Give each alert its own identifier, and set sent to the present: with no expires, it lasts 24 hours from then. -->
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>flood-1</identifier>
  <sender>authority.example</sender>
  <sent>2027-01-15T10:00:00-00:00</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <info>
    <language>en-GB</language>
    <category>Met</category>
    <event>Flood</event>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Likely</certainty>
    <headline>Flood warning</headline>
    <instruction>Move to high ground now.</instruction>
    <area>
      <areaDesc>Riverside</areaDesc>
      <polygon>51.999,4.99 51.999,5.05 52.01,5.05 52.01,4.99 51.999,4.99</polygon>
    </area>
  </info>
  <info>
    <language>de-DE</language>
    <category>Met</category>
    <event>Hochwasser</event>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Likely</certainty>
    <headline>Hochwasser</headline>
    <instruction>Suchen Sie sofort höheres Gelände auf.</instruction>
    <area>
      <areaDesc>Flussufer</areaDesc>
      <polygon>51.999,4.99 51.999,5.05 52.01,5.05 52.01,4.99 51.999,4.99</polygon>
    </area>
  </info>
</alert>
