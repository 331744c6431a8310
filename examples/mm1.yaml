# Wang and Huang's eq. 7: the service rate that keeps two packets waiting on average.
arrival: 800
mean_waiting: 2
sweep:
  arrival: {from: 100, to: 1000, steps: 10}
