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
areas:
  holes: [EXCLUDE_POLYGON] # the German weather service
  # Environment Canada draws where the threat is, beside the forecast zones that it touches.
  only: {"geocode:layer:EC-MSC-SMC:DLC:*": [issued, continued]}
  never: {"geocode:layer:EC-MSC-SMC:DLC:*": [ended, cancelled]}
  wholeNetwork: {"geocode:SAME": "000000"} # all of the United States
