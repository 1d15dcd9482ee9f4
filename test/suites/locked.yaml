# Nothing is chosen on these domains. Run them only to confirm a change that is finished.
minutes: 1
seeds: [1, 2, 3]
instances: 0
domains:
  - Navigation_Continuous
  - {domain: RecSim_ippc2023, instances: 0-1, validation: 2}
  - {domain: Reservoir_Discrete, validation: 1}
  - Tetris_arcade
  - TrafficBLX_SimplePhases
  - {domain: WildlifePreserve_V2_ippc2018, instances: 2}
