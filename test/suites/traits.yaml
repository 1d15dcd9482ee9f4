# Domains of our own, with traits that those of the quick suite lack.
# One start decides much in assay and courier, so they have more instances to be judged on.
minutes: 1
seeds: [1, 2, 3]
instances: 1-3
validation: 4-5
domains:
  - {domain: domains/assay, validation: 4-15}
  - {domain: domains/courier, validation: 4-15}
  - domains/crews
  - domains/outbreak
  - domains/shelves
  - domains/moss
  - domains/pots
