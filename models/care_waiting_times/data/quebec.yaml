parameters:
  last_year: {value: 2050, basis: assumed, source: A setting}
  future: {value: reference, basis: assumed, source: A setting}
  futures:
    file: futures.csv
    basis: calibrated
    source: >-
      Projected from Statistics Canada's estimates for 2010, under the assumptions of the Institut de
      la statistique du Québec (2009), as printed in Gaudette (2013), table 2.2
  population: {value: 0, basis: assumed, source: None is given}
  smoothing: {value: true, basis: assumed, source: "Gaudette (2013), appendix B"}
