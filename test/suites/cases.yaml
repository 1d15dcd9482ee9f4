# Small problems on which a shortcut of the learner would change the best policy.
steps: 100000
seeds: [1, 2, 3]
domains:
  - ../src/test/resources/cases/delayed-reward.rddl
  - ../src/test/resources/cases/exact-zero.rddl
  - ../src/test/resources/cases/five-hops.rddl
  - ../src/test/resources/cases/hidden-precondition.rddl
  - ../src/test/resources/cases/many-magnitudes.rddl
  - ../src/test/resources/cases/memory-30.rddl
  - ../src/test/resources/cases/named-object.rddl
  - ../src/test/resources/cases/pomdp-start.rddl
  - ../src/test/resources/cases/rare-penalty.rddl
  - ../src/test/resources/cases/reward-floor.rddl
  - ../src/test/resources/cases/sensed-precondition.rddl
  - ../src/test/resources/cases/touchy.rddl
  - ../src/test/resources/cases/wide-integer.rddl
