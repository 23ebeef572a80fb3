# A drill for the demo's network: bin/cbc demo --once --campaign examples/drill.yaml
name: Flood drill
warnings:
  - &drill
    category: exercise
    texts:
      - language: en
        text: This is a drill. In a real flood you would move to high ground now.
      - language: no
        text: Dette er en øvelse. Ved en ekte flom måtte du søkt opp i høyden nå.
    area:
      circles: [{lat: 52.0, lon: 5.05, radiusMeters: 1000}]
    repetitionSeconds: 30
    durationSeconds: 600
  - <<: *drill
    texts:
      - language: en
        text: The drill is over. Thank you for taking part.
    startsAfterSeconds: 3
