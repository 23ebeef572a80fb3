# United Kingdom: Emergency Alerts, as the government's gateway sends them to operators.
text:
  - [description]
localLanguages: [en, cy]
classes:
  - {when: {event: RMT}, category: monthly-test}
  - {when: {event: OPR}, category: operator}
  - {when: {status: Exercise}, category: exercise}
  - {when: {status: Test}, category: monthly-test}
  - {when: {event: EAN}, category: presidential}
  - {when: {event: Alert}, category: severe-expected-likely}
