parameters:
  quartic: {file: care_costs.quartic.csv, basis: observed, source: "Boisclair and others (2019), tables 8.5 and 8.6"}
  most: {value: {generalist: 100, specialist: 100, hospital: 365}, basis: assumed, source: A quartic means little far beyond its data}
  hospital_extra: {file: care_costs.hospital_extra.csv, basis: observed, source: "Boisclair and others (2019), table 8.5"}
  scaling: {value: {generalist: 2.4, specialist: 7.9, hospital: 1.6}, basis: observed, source: &paper Boisclair and others (2019)}
  facility: {value: 42_784, basis: observed, source: *paper}
  home_care: {value: 25, basis: observed, source: *paper}

targets:
  quebec_hospitals:
    {table: care_costs, measure: hospitals, value: 9304.5e6, at: &quebec {year: 2012, region: quebec}, tolerance: 10%,
     source: &spending "Quebec's public spending, in Boisclair and others (2019)"}
  quebec_generalists: {table: care_costs, measure: generalists, value: 1785.1e6, at: *quebec, tolerance: 10%, source: *spending}
  quebec_specialists: {table: care_costs, measure: specialists, value: 2851.4e6, at: *quebec, tolerance: 10%, source: *spending}
