# Domains of our own, with traits that those of the quick suite lack.
minutes: 1
seeds: [1, 2, 3]
instances: 1-3
validation: 4-5
domains:
  - domains/assay
  - domains/courier
  - domains/crews
  - domains/outbreak
  - domains/shelves
  - domains/moss
  - domains/pots
