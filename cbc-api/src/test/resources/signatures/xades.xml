<?xml version="1.0"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><identifier>xades</identifier><sender>a@example</sender><sent>2027-01-15T10:00:00-00:00</sent><status>Actual</status><msgType>Alert</msgType><scope>Public</scope>
<!-- A comment. --><info><language>en-GB</language><category>Met</category><event>Flood</event><urgency>Immediate</urgency><severity>Extreme</severity><certainty>Likely</certainty><expires>2099-01-01T00:00:00-00:00</expires><headline>Flood</headline><area><areaDesc>Riverside</areaDesc><polygon>51.999,4.999 51.999,5.001 52.001,5.001 51.999,4.999</polygon></area></info>
<Signature xmlns="http://www.w3.org/2000/09/xmldsig#" Id="signature"><SignedInfo><CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/><SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"/>
<Reference URI="#properties" Type="http://uri.etsi.org/01903#SignedProperties"><Transforms><Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/></Transforms><DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue>sVlQn7cg+8mUXz9nXRA64VyqzFmNLzVNg4go74eryuQ=</DigestValue></Reference>
<Reference URI=""><Transforms><Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/></Transforms><DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue>HaqLf0IZFetR5bCnvcJeZ9p3cmsUX95SQJGxS6tzfBM=</DigestValue></Reference>
<Reference URI="#key"><Transforms><Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/></Transforms><DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue>3k9983oKk3pDh+TNjMMLhJrL/Zup9yiRjYJr62M7GKk=</DigestValue></Reference>
</SignedInfo><SignatureValue>pm1YPkQwNHhmyF/QxZf/XTlBbzc6wiXcRPZtG75x9SAZl33zRuAfDPIIElmVJBAd
djKuVFEWu3a8qBrLJJ/L3w==</SignatureValue>
<KeyInfo Id="key"><X509Data>
<X509Certificate>MIIBiDCCAS+gAwIBAgIUAbjG4S5TIwvfGz0423/Krdl8lwwwCgYIKoZIzj0EAwIw
FDESMBAGA1UEAwwJYXV0aG9yaXR5MCAXDTI2MTIyMTEzNTI0NloYDzIxMjYxMTI3
MTM1MjQ2WjARMQ8wDQYDVQQDDAZub3RhcnkwWTATBgcqhkjOPQIBBggqhkjOPQMB
BwNCAARsKP+8nR4aCwzGN1od4xPDnU8z4GbN6iLUs9YIlMtVkhVMPs/hhEpnj/+D
jlHBipe+o+66Gv2G6D11Sk/PsImAo2AwXjAMBgNVHRMBAf8EAjAAMA4GA1UdDwEB
/wQEAwIGQDAdBgNVHQ4EFgQUP0hOQ0EXZfStZ3m8Bfvlt/8BgNcwHwYDVR0jBBgw
FoAUrELWefOoIgKwwl/1LslEmJZ2S00wCgYIKoZIzj0EAwIDRwAwRAIgcmCfTcyj
WKf7LL39YG+Ofnw94IemuLtsxaQSyqtuL30CIBTg4an16Msw3X+O2ovIg6jKAReb
jxeM/HsLQrCaUQgw
</X509Certificate>
</X509Data></KeyInfo><Object><QualifyingProperties xmlns="http://uri.etsi.org/01903/v1.3.2#" Target="#signature"><SignedProperties Id="properties"><SignedSignatureProperties><SigningTime>2027-01-15T09:59:59Z</SigningTime></SignedSignatureProperties></SignedProperties></QualifyingProperties></Object>
</Signature></alert>
