# Germany: TR DE-Alert 1.1, clause 8.26.
text:
  - [description] # unverified
localLanguages: [de]
classes:
  - {when: {status: Exercise}, category: exercise}
  - {when: {status: Test}, category: local-test}
  - {when: {severity: Extreme, urgency: Immediate, certainty: Observed}, category: presidential}
  - {when: {severity: Extreme, urgency: Immediate, certainty: Likely}, category: extreme-immediate-likely}
  - {when: {severity: Severe, urgency: Expected, certainty: Likely}, category: severe-expected-likely} # unverified
  - {when: {severity: Minor, urgency: Expected, certainty: Likely}, category: public-safety}
parallel: {presidential: 919} # for older handsets; sent only with CBC_CAP_PARALLEL_BROADCAST=true
areas:
  holes: [EXCLUDE_POLYGON] # the German weather service
