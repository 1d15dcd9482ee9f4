# What changes to learning are judged on. It leaves out the instances that the benchmarks test on,
# but for the continuous ones, which are tested where they are trained.
minutes: 1
seeds: [1, 2, 3]
instances: 1-3
validation: 4-5
domains:
  # Discrete
  - AcademicAdvising_MDP_ippc2014
  - Elevators_MDP_ippc2014
  - Navigation_MDP_ippc2011
  - SkillTeaching_MDP_ippc2014
  - SysAdmin_MDP_ippc2011
  - Traffic_MDP_ippc2014
  # Continuous
  - {domain: MountainCar_ippc2023, validation: 1-3}
  - PowerGen_ippc2023
  - {domain: RaceCar_ippc2023, validation: 1-3}
  - Reservoir_ippc2023
  - {domain: UAV_ippc2023, instances: 1-5, validation: 1-5}
  # Partially observed
  - CrossingTraffic_POMDP_ippc2014
  - Tamarisk_POMDP_ippc2014
  # IPPC 2018
  - Manufacturer_ippc2018
  - PushYourLuck_ippc2018
  # Java, with no copies
  - {problem: io.relata.examples.NetworkDefence$Sizes, instances: [4, 7, 10], validation: [20]}
