parameters:
  tries: {value: 12, basis: assumed, source: A setting}
  reluctance:
    value: {<-10: 0.65, -10+: 0.25}
    basis: assumed
    source: &shortcut "A short cut, set by trial to leave partners' pasts much as they are at 1"
  fickleness: {value: {<-10: 1, -10+: 12}, basis: assumed, source: *shortcut}
  age_gap:
    breaks: [15, 20, 25, 35, 50]
    value: [[3.8, 2.8, 2, 1.8, 1.8], [-0.3, -1.3, -2.5, -4, -5]]
    basis: assumed
    source: Men are about two and a half years older, and more so when they start a union late
  age_spread: {breaks: [15, 25, 35], value: [2.5, 3.5, 5.5], basis: assumed, source: It widens with age}
  likeness: {value: 0.92, basis: assumed, source: Gives partners' years of education a correlation near a half}
  same_birthplace: {value: 0.7, basis: assumed, source: Most partners share a birthplace}
  others_born_abroad: {value: 0.2, basis: assumed, source: About the share of adults born abroad}
