format: jb-book
root: book/index
parts:
  - caption: Wade 1993
    chapters:
      - file: book/wade_1993/backcalc
      - file: book/wade_1993/replication
  - caption: What held
    chapters:
      - file: book/scorecard
