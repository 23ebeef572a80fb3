text:
  - [headline, description, instruction]
  - [headline, instruction]
  - [headline]
  - [instruction]
  - [description]
classes:
  - {when: {status: Exercise}, category: exercise}
  - {when: {status: Test}, category: local-test}
  - {category: by-severity}
  - {category: public-safety}
