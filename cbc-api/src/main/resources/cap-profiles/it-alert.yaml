# Italy: IT-alert.
recognise: [{code: "CAP-IT:*"}]
text:
  - [description] # unverified
localLanguages: [it]
classes:
  - {when: {status: Exercise}, category: exercise}
  - {when: {status: Test}, category: local-test}
  - {when: {"parameter:it-alert-level": "1"}, category: presidential} # unverified
