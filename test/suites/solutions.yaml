# Problems that pay only for a finished solution. All instances are random.
minutes: 0.4
seeds: [1, 2, 3]
domains:
  - {problem: io.relata.examples.scheduling.JobShops, instances: [10x10, 15x10, 20x6], validation: [15x15]}
  - {problem: io.relata.examples.scheduling.PlainJobShop$Shops, instances: [6x6, 8x8], validation: [15x15]}
  - {problem: io.relata.examples.routing.Tours, instances: [30, 50], validation: [100]}
