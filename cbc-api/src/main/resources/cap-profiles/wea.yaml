# United States: IPAWS and Wireless Emergency Alerts.
recognise: [{code: "IPAWSv*"}]
text:
  - ["parameter:CMAMlongtext"]
  - ["parameter:CMAMtext"]
notWhen: {"parameter:BLOCKCHANNEL": CMAS}
allClear: [{"parameter:VTEC": ["*.CAN.*", "*.EXP.*"]}]
localLanguages: [en]
geofence: true
noGeofenceWhen: {"parameter:DBGFBYPASS": "TRUE"}
classes:
  - {when: {status: Exercise}, category: exercise}
  - {when: {status: Test}, category: local-test}
  - {when: {"parameter:WEAHandling": WEA Test}, category: local-test} # unverified
  - {when: {"parameter:WEAHandling": Presidential}, category: presidential} # unverified
  - {when: {"parameter:WEAHandling": Amber}, category: amber} # unverified
  - {when: {"parameter:WEAHandling": Public Safety}, category: public-safety}
  - {when: {"parameter:WEAHandling": Imminent Threat}, category: by-severity}
  - {when: {"eventCode:SAME": EAN}, category: presidential} # unverified
  - {when: {"eventCode:SAME": CAE}, category: amber} # unverified
  - {category: by-severity}
areas:
  wholeNetwork: {"geocode:SAME": "000000"} # all of the United States
