# Luxembourg: LU-Alert, whose messages have a block for each language and channel.
recognise:
  - {namespace: "*:profile:cap-lu:*"}
  - {"any:parameter:*:profile:cap-lu:*": "*"}
text: # our choice
  - [headline, description, instruction]
  - [headline, instruction]
  - [headline]
  - [instruction]
  - [description]
onlyWhen: {"parameter:canal": [Cell-Broadcast, ""]}
classes:
  - {when: {status: Exercise}, category: exercise}
  - {when: {status: Test}, category: local-test}
  # A test has the status Actual, and its level need not stand in every block.
  - {when: {"any:parameter:*cb-*-level": TEST}, category: local-test}
  - {when: {"parameter:*cb-*-level": ALERT_LVL_1}, category: eu-level-1}
  - {when: {"parameter:*cb-*-level": ALERT_LVL_2}, category: eu-level-2}
  - {when: {"parameter:*cb-*-level": ALERT_LVL_3}, category: eu-level-3}
  - {when: {"parameter:*cb-*-level": ALERT_LVL_4}, category: eu-level-4}
  - {when: {"parameter:*cb-*-level": "", "any:parameter:*cb-*-level": ALERT_LVL_4}, category: eu-level-4}
  - {when: {"parameter:*cb-*-level": "", "any:parameter:*cb-*-level": ALERT_LVL_3}, category: eu-level-3}
  - {when: {"parameter:*cb-*-level": "", "any:parameter:*cb-*-level": ALERT_LVL_2}, category: eu-level-2}
  - {when: {"parameter:*cb-*-level": "", "any:parameter:*cb-*-level": ALERT_LVL_1}, category: eu-level-1}
  - {when: {"any:parameter:*cb-*-level": ""}, category: by-severity}
