# Canada: CAP-CP with the SOREM layer.
recognise: [{code: "profile:CAP-CP:*"}]
text:
  - ["parameter:layer:SOREM:2.0:WirelessText"]
  - [headline, instruction] # our choice, for an alert that has no wireless text
  - [headline]
onlyWhen: {"parameter:layer:SOREM:2.0:WirelessImmediate": "Yes"}
allClear: [{"parameter:layer:EC-MSC-SMC:*:Alert_Location_Status": ended}]
localLanguages: [en, fr]
joinLanguages: true # unverified
classes:
  - {when: {status: Exercise}, category: monthly-test} # unverified
  - {when: {status: Test}, category: monthly-test} # unverified
  - {category: presidential} # unverified
areas:
  # Environment Canada draws where the threat is, beside the forecast zones that it touches.
  only: {"geocode:layer:EC-MSC-SMC:DLC:*": [issued, continued]}
  never: {"geocode:layer:EC-MSC-SMC:DLC:*": [ended, cancelled]}
