name: Monthly test
recurrence:
  cron: "0 12 * * MON#1" # noon on the first Monday
  timeZone: Europe/Amsterdam
warnings:
  - category: monthly-test
    texts:
      - language: en
        text: This is the monthly test of the public warning system. No action is needed.
    area:
      wholeNetwork: true
    durationSeconds: 900
