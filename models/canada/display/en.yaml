# Where a name alone would not do as a label.
labels:
  en:
    headlines:
      population: Residents of Canada
      life_expectancy: Life expectancy at birth
      fertility: Children per woman
      employment: Employment rate
      pensions: Pension spending, in 2020 dollars
      graduates: University graduates
    tables:
      oas_programme: Old Age Security
      gis_programme: Guaranteed Income Supplement
      allowance_programme: Allowance
      family_allowance_programme: Family allowance
      child_benefit_programme: Child benefits
      cpp_qpp_programme: CPP/QPP
      ei_programme: Employment Insurance
      employer_plans_programme: Employers’ pension plans
      federal_tax_programme: Federal income tax
      provincial_tax_programme: Provincial income tax
      parental_benefits_programme: Parental benefits
      tax_credits_programme: Refundable tax credits
      rrsp_programme: RRSPs
      population: Population by age and sex
      attainment_by_cohort: Education by cohort
      vital_events: Births, deaths and immigration
      births_by_age: Births by mother’s age
      parity: Completed fertility
      household_disability: Disability in households
      institutions: Living in institutions
      plan_coverage: Coverage by employers’ plans
      deaths_by_group: Deaths by education and living in a couple
      years_by_health_risk: Person-years weighted by risk of death from health
      earnings_distribution: Distribution of earnings
      lives_by_earnings: Lifetime totals, by lifetime earnings
      cohort_deaths_by_group: Cohorts’ deaths by education and living in a couple
      lifetimes: Lengths of life
      utility_by_age: Health by age
      household_utility: Health in households
      attainment: Educational attainment
      mean_mortality_risk: Mean relative risks of death
      mean_health_risk: Mean relative risk of death from health
      life_expectancy_by_group: Life expectancy by education and living in a couple
      cohort_life_expectancy_by_group: Cohort life expectancy by education and living in a couple
      life_expectancy_gaps: Gaps in life expectancy
      province_shares: Provinces’ shares of the population
      programmes: All tax and benefit programmes
    measures:
      lifetime_income: Lifetime income after tax (2020 $)
      income_a_year: Lifetime income per adult year (2020 $)
      balance: Ratio of inheritances to estates
      secondary: Secondary diploma
      post_secondary: Post-secondary credential
      university: University degree
      going_on: Post-secondary credential, among secondary graduates
      degrees: University degree, among post-secondary graduates
      self_employed: Self-employed
      new: Jobs that begin
      ended: Jobs that end
      out_of_school: Employed and out of school
      utility_by_age.mean: Mean Health Utilities Index
      with_children: With children at home
      outside_marriage: Births outside marriage
      births_to_canadian_born: Births to Canadian-born mothers
      rate: Births per woman per year
      children: Children per woman
      second_after_first: A second child after a first
      third_after_second: A third child after a second
      fourth_after_third: A fourth child after a third
      none: No disability
      institution: In an institution
      years_by_education_risk: Person-years weighted by risk from education
      years_by_risk: Person-years weighted by risks from education and marital status
      by_others: Person-years weighted by other risks of death
      by_all: Person-years weighted by all risks of death
      usual: Usual hours a week
      worked: Hours worked a week
      part_time: Share part time
      gini: Gini coefficient
      compared_earnings: Mean earnings at 45-59 (2020 $)
      retired_oas_and_gis: OAS and GIS at 72 (2020 $)
      retired_cpp: CPP/QPP at 72 (2020 $)
      retired_private_pensions: Private pensions at 72 (2020 $)
      retired_all_income: All income at 72 (2020 $)
      senior_women: Women 65 and over
      senior_men: Men 65 and over
      seniors: People 65 and over
      quitting: Share who quit
      under_a_month: Share away under a month
      per_1000: Marriages per 1,000 people
      age_at_first: Age at first marriage
      common_law_unions: New common-law unions
      separated: Marriages ending in separation
      divorced: Marriages ending in divorce
      shortfall: Shortfall from full health
      total_fertility: Children per woman
      education: By education
      marital_status: By marital status
      education_and_couple: By education and living in a couple
      oas_and_gis: OAS and GIS
      cpp: CPP/QPP
      at_birth: Life expectancy at birth (years)
      at_30: Life expectancy at 30 (years)
      at_60: Life expectancy at 60 (years)
      at_65: Life expectancy at 65 (years)
      growth: Growth factor of the population share
      common_law: Share common-law
      spending: Spending ($)
      spending_constant: Spending (2020 $)
      contributions: Contributions ($)
      contributions_constant: Contributions (2020 $)
      left: Estates left ($)
      left_constant: Estates left (2020 $)
      received: Inheritances received ($)
      received_constant: Inheritances received (2020 $)
      mean: Mean ($)
      mean_constant: Mean (2020 $)
      median: Median ($)
      median_constant: Median (2020 $)
      p10: 10th percentile ($)
      p10_constant: 10th percentile (2020 $)
      p90: 90th percentile ($)
      p90_constant: 90th percentile (2020 $)
      mean_after_tax: Mean after tax ($)
      mean_after_tax_constant: Mean after tax (2020 $)
      mean_consumption: Mean consumption ($)
      mean_consumption_constant: Mean consumption (2020 $)
      home_equity: Home equity ($)
      home_equity_constant: Home equity (2020 $)
      rrsp: RRSP ($)
      rrsp_constant: RRSP (2020 $)
      other: Other wealth ($)
      other_constant: Other wealth (2020 $)
      earnings: Earnings ($)
      earnings_constant: Earnings (2020 $)
      income_tax: Income tax ($)
      income_tax_constant: Income tax (2020 $)
      cpp_contributions: CPP/QPP contributions ($)
      cpp_contributions_constant: CPP/QPP contributions (2020 $)
      cpp_benefits: CPP/QPP benefits ($)
      cpp_benefits_constant: CPP/QPP benefits (2020 $)
      oas: OAS ($)
      oas_constant: OAS (2020 $)
      gis: GIS ($)
      gis_constant: GIS (2020 $)
      ei_premiums: EI premiums ($)
      ei_premiums_constant: EI premiums (2020 $)
      ei_benefits: EI benefits ($)
      ei_benefits_constant: EI benefits (2020 $)
      line: Low-income line ($)
      line_constant: Low-income line (2020 $)
      life_at_birth: Years of life at birth
      life_at_65: Years of life at 65
      health_adjusted_at_birth: Health-adjusted years at birth
      health_adjusted_at_65: Health-adjusted years at 65
      disability_free_at_birth: Years without disability at birth
      disability_free_at_65: Years without disability at 65
      at_most_mildly_disabled_at_birth: Years with no more than mild disability, at birth
      at_most_mildly_disabled_at_65: Years with no more than mild disability, at 65
      outside_institutions_at_birth: Years outside institutions at birth
      outside_institutions_at_65: Years outside institutions at 65
    states:
      education: Education
      kin: Main person or descendant
      in_background: Work and money not simulated
      meeting: Date of joining as a partner
      lives_with: Lives with (parent)
      children_at_home: Children at home
      dependants: Children in their own care, not their partner’s
      lives_in: Province
      credential: Latest post-secondary credential
      at_home: Lives with parents
      unseen_children_until: Date when unsimulated children leave
      legal: Legal marital status
      cohabiting: Living common-law
      unions: Unions so far
      union_began: Date the union began
      married_on: Date of the latest marriage
      cohabited_first: Lived together before marrying
      divorce_due: Date the divorce is due
      parity: A woman’s births so far
      last_birth: Date of the latest birth
      birth_due: Date the birth is due
      conceived_with: Father of the expected child
      babies: Babies in the latest pregnancy
      in_couple: In a couple
      family_type: Place in a family
      province: Present, last or future province
      province_by_age.province: Province
      population_by_province.province: Province
      interprovincial_moves.province: Province
      province_shares.province: Province
      birth_province: Province of birth or landing
      arrives: Date of immigration
      will_return: Will return to Canada
      resident: Lives in Canada
      aptitude: Aptitude for schooling
      grades_to_go: Years of secondary school to go
      school_changed: Date of the latest change at school
      study: Post-secondary study
      field: Field of study
      study_province: Province of study
      pathway: Educational pathway
      plans: Study plans
      years_to_go: Years of study to go
      next_study: Next kind of attendance
      next_term: Date of the next term
      tuition: Tuition so far (2020 $)
      student: Full-time student
      closed: End of the latest fiscal year
      year_part: Length of the latest fiscal year
      levies: Taxes and contributions
      employer_levies: Employer’s contributions
      total_income: Last year’s income ($)
      consumption: Last year’s consumption ($)
      withdrawn: Withdrawn from registered savings ($)
      taxable_gains: Taxable capital gains ($)
      deductions: Deductions ($)
      pension_adjustment: Pension adjustment ($)
      net_income: Net income ($)
      taxable_income: Taxable income ($)
      cash: Cash ($)
      savings: Other savings, less debt ($)
      rrsp: RRSP ($)
      house: Value of the home ($)
      mortgage: Mortgage ($)
      second_mortgage: Second mortgage ($)
      student_loan: Student loan ($)
      price_changes: Gains on holdings so far ($)
      transfers: Net transfers within the family ($)
      outside_transfers: Other net transfers ($)
      talent: Advantage at work
      stage: Stage of working life
      work_began: Date this job or break began
      former_work: Previous work
      former_stage: Previous stage of working life
      former_tenure: Length of the previous job or break
      had_career_job: Has had a career job
      on_leave: On parental leave
      need: Need for student loans
      tuition_met: Tuition paid (2020 $)
      loan_years: Years left on the student loan
      most_consumption: Cap on consumption in the year of death ($)
      disability_level: Disability
      previous_level: Previous disability
      hui: Health Utilities Index
      previous_hui: HUI a year before
      low_hui: Low HUI
      volatility: Volatility of health
      inherited: Inherited from parents ($)
      bequeathed: Bequeathed ($)
      owner: Home owner
      keenness: Taste for owning a home
      house_rank: Rank of the home’s value
      mortgage_years: Years left on the mortgage
      second_mortgage_years: Years left on the second mortgage
      housed_as: Household that the home is for
      risk: Portfolio risk
      lifetime: Lifetime totals ($)
      lifetime_constant: Lifetime totals (2020 $)
      career: Lifetime earnings, in years of average earnings
      lifetime_income: Lifetime income after tax (2020 $)
      adult_statements: Adult years in Canada
      working_earnings: Earnings at 45-59 (2020 $)
      working_years: Years in Canada at 45-59
      retired_income: Income at 72 (2020 $)
      compared_earnings: Mean earnings at 45-59 (2020 $)
      planned_for: Due date of the birth that leave is planned for
      leave_starts: Date the leave starts
      leave_weeks: Weeks of leave
      quits: Quits her job for the birth
      leave_ends: Date the leave ends
      family_allowance: Family allowance ($ a year)
      child_benefit: Child benefit ($ a year)
      family_allowance_this_year: Family allowance this year ($)
      child_benefit_this_year: Child benefit this year ($)
      adult_residence: Adult residence (years)
      years_resident: Whole years of adult residence
      of_pension_age: Old enough for OAS
      oas_share: Share of a full OAS pension
      oas: Old Age Security ($ a year)
      oas_this_year: OAS this year ($)
      tested_income: Income tested for GIS ($)
      of_allowance_age: Old enough for the Allowance
      gis: Guaranteed Income Supplement ($ a year)
      gis_this_year: GIS this year ($)
      luck: Luck in pay
      weekly_wage: Full-time weekly wage ($)
      hours: Usual hours a week
      former_pay: Previous pay ($ a year)
      former_hours: Previous hours a week
      wages_this_year: Wages this year ($)
      profits_this_year: Profits this year ($)
      foresight: Taste for RRSPs
      room: RRSP room ($)
      rrsp_contribution: RRSP contribution ($)
      converted: RRSP turned into an annuity or income fund
      annuity: Annuity ($ a year)
      thrift: Taste for saving
      usual_budget: Usual budget, in years of average earnings
      saved: Saved last year ($)
      cpp_record: CPP/QPP record
      cpp_enhanced_record: Enhanced CPP/QPP record
      cpp_rearing: Child-rearing year
      cpp_since: Date the CPP/QPP pension began
      cpp_base: Base CPP/QPP (indexed $ a month)
      cpp_enhanced: Enhanced CPP/QPP (indexed $ a month)
      cpp_adjustment: CPP/QPP adjustment for age
      still_pensionable: Earnings with CPP/QPP contributions still due ($)
      has_survivor_pension: Has a survivor’s pension
      has_disability_pension: Has a disability pension
      room_beside_disability: Most that a survivor’s pension adds to a disability pension
      years_on_disability: Years on a disability pension
      cpp_pension: CPP/QPP pension ($ a year)
      cpp_this_year: CPP/QPP this year ($)
      banked_hours: Insurable hours
      banked_at: Date insurable hours were last counted
      claim_starts: Date the EI claim starts
      claim_ends: Date the EI claim ends
      weekly_benefit: Weekly EI benefit ($)
      ei_benefit: Employment Insurance ($ a year)
      ei_this_year: EI this year ($)
      membership: Employer’s pension plan
      defined_benefit: Defined-benefit plan
      plan_rate: Plan’s contribution rate
      accrual: Plan’s accrual rate
      integrated: Plan integrated with CPP/QPP
      indexation: Plan’s indexation
      portable: Plan is portable
      service: Years of pensionable service
      final_pay: Final pay ($)
      own_contributions: Own contributions to the plan ($)
      unreported: Plan contributions not yet booked ($)
      refund: Refund from the plan ($)
      fund: Defined-contribution fund ($)
      locked_in: Locked-in funds ($)
      deferred_pension: Deferred pension ($ a year)
      plan_pension: Employer’s pension ($ a year)
      inherited_pension: Late partner’s plan pension ($ a year)
      inherited_indexation: Indexation of the late partner’s pension
      uncredited_years: Service not yet credited
      uncredited_pay: Pay not yet credited ($)
      plan_pension_this_year: Employer’s pension this year ($)
      allowance: Allowance ($ a year)
      allowance_this_year: Allowance this year ($)
      parental_weekly: Weekly parental benefit ($)
      parental_ends: Date parental benefits end
      parental_benefit: Parental benefits ($ a year)
      parental_this_year: Parental benefits this year ($)
      late_base: Late partner’s base CPP/QPP
      late_enhanced: Late partner’s enhanced CPP/QPP
      widowed_on: Date of widowhood
      age_when_alone: Age when widowed with no child under 18
      survivor_pension: Survivor’s pension ($ a year)
      survivor_pension_this_year: Survivor’s pension this year ($)
      disability_earned: CPP/QPP earned when disabled
      disability_refused: Disability pension refused
      disability_pension: Disability pension ($ a year)
      disability_pension_this_year: Disability pension this year ($)
      wedding_year: Year of marriage
      by_disability: How disability affects mortality
      by_utility: Whether health utility affects mortality
      quintile: Quintile of lifetime earnings
      family_incomes.income: Adjusted family income, in years of average earnings
      income[0]: 'Last year’s income: wages ($)'
      income[1]: 'Last year’s income: self-employment ($)'
      income[2]: 'Last year’s income: EI ($)'
      income[3]: 'Last year’s income: parental benefits ($)'
      income[4]: 'Last year’s income: family allowance ($)'
      income[5]: 'Last year’s income: OAS ($)'
      income[6]: 'Last year’s income: CPP/QPP ($)'
      income[7]: 'Last year’s income: employer’s pension ($)'
      income[8]: 'Last year’s income: annuity ($)'
      income[9]: 'Last year’s income: investments ($)'
      income[10]: 'Last year’s income: other, taxed ($)'
      income[11]: 'Last year’s income: GIS ($)'
      income[12]: 'Last year’s income: Allowance ($)'
      income[13]: 'Last year’s income: child benefit ($)'
      income[14]: 'Last year’s income: tax credits ($)'
      income[15]: 'Last year’s income: other, untaxed ($)'
      levies[0]: 'Paid last year: federal tax ($)'
      levies[1]: 'Paid last year: provincial tax ($)'
      levies[2]: 'Paid last year: OAS recovery ($)'
      levies[3]: 'Paid last year: CPP/QPP ($)'
      levies[4]: 'Paid last year: EI ($)'
      levies[5]: 'Paid last year: QPIP ($)'
      levies[6]: 'Paid last year: employer’s plan ($)'
      levies[7]: 'Paid last year: other ($)'
      employer_levies[0]: 'Paid by the employer: federal tax ($)'
      employer_levies[1]: 'Paid by the employer: provincial tax ($)'
      employer_levies[2]: 'Paid by the employer: OAS recovery ($)'
      employer_levies[3]: 'Paid by the employer: CPP/QPP ($)'
      employer_levies[4]: 'Paid by the employer: EI ($)'
      employer_levies[5]: 'Paid by the employer: QPIP ($)'
      employer_levies[6]: 'Paid by the employer: employer’s plan ($)'
      employer_levies[7]: 'Paid by the employer: other ($)'
      lifetime[0]: Lifetime earnings ($)
      lifetime[1]: Lifetime income tax ($)
      lifetime[2]: Lifetime CPP/QPP contributions ($)
      lifetime[3]: Lifetime CPP/QPP benefits ($)
      lifetime[4]: Lifetime OAS ($)
      lifetime[5]: Lifetime GIS ($)
      lifetime[6]: Lifetime EI premiums ($)
      lifetime[7]: Lifetime EI benefits ($)
      lifetime_constant[0]: Lifetime earnings (2020 $)
      lifetime_constant[1]: Lifetime income tax (2020 $)
      lifetime_constant[2]: Lifetime CPP/QPP contributions (2020 $)
      lifetime_constant[3]: Lifetime CPP/QPP benefits (2020 $)
      lifetime_constant[4]: Lifetime OAS (2020 $)
      lifetime_constant[5]: Lifetime GIS (2020 $)
      lifetime_constant[6]: Lifetime EI premiums (2020 $)
      lifetime_constant[7]: Lifetime EI benefits (2020 $)
      retired_income[0]: 'Income at 72: OAS and GIS (2020 $)'
      retired_income[1]: 'Income at 72: CPP/QPP (2020 $)'
      retired_income[2]: 'Income at 72: private pensions (2020 $)'
      retired_income[3]: 'Income at 72: all sources (2020 $)'
      plans[0]: 'Study plan: trade'
      plans[1]: 'Study plan: college'
      plans[2]: 'Study plan: bachelor’s'
      plans[3]: 'Study plan: master’s'
      plans[4]: 'Study plan: doctorate'
    levels:
      college: College or trade
      programme.college: College
      credential.college: College
      common_law: Common-law
      finished: No more children
      wants_child: Wants a child
      future_immigrant: Before immigrating
      resident: In Canada
      nl: Newfoundland and Labrador
      pe: Prince Edward Island
      ns: Nova Scotia
      nb: New Brunswick
      qc: Quebec
      mb: Manitoba
      sk: Saskatchewan
      ab: Alberta
      bc: British Columbia
      yt: Yukon
      nt: Northwest Territories
      nu: Nunavut
      province.all: Canada
      rest_of_canada: Rest of Canada
      study.none: None
      credential.none: None
      plans.none: None
      absent: On a break
      bachelor: Bachelor’s
      master: Master’s
      self_employed: Self-employed
      institution: In an institution
      never: Never a member
      active: Active member
      in_pay: Pension in pay
      level: By level
      oas: Old Age Security
      gis: Guaranteed Income Supplement
      cpp_qpp: CPP/QPP
      ei: Employment Insurance
      employer_plans: Employers’ plans
      federal_tax: Federal income tax
      provincial_tax: Provincial income tax
      rrsp: RRSP
      'on': Ontario
    linked_from:
      mother: Child
      father: Child
      partner: Partner
      former_partner: Former partner
      lives_with: Child at home
      conceived_with: Mother of the expected child
    events:
      cpp_disability.claim: Claims a disability pension
      cpp_disability.end: Disability pension ends
      cpp_survivors.forfeit: Loses the survivor’s pension
      cpp.birthday: Considers starting CPP/QPP
      jobs.new_stage: New stage of working life
      jobs.change: Change of work
      schooling.graduation: Secondary diploma
      schooling.calendar: New stage of schooling
      schooling.change_of_attendance: Change of attendance at school
      schooling.drop_out: Drops out of school
      allowance.coming_of_age: Reaches the age for the Allowance
      oas.coming_of_age: Reaches the age for OAS
      careers.apprenticeship: Starts an apprenticeship
      careers.back_on_payroll: From self-employment to a job
      careers.closure: Closes a business
      careers.going_solo: From a job to self-employment
      careers.hiring: Hired
      careers.job_change: Changes job
      careers.job_loss: Job ends
      careers.start_up: Starts a business
      disability.admission: Enters an institution
      disability.recovery: Disability eases
      disability.worsening: Disability begins or worsens
      earnings.anniversary: Yearly pay review
      emigration.homecoming: Returns to Canada
      fertility.birth: Gives birth
      fiscal_year.closing: Year’s income is booked
      fiscal_year.assessment: Taxes are assessed
      fiscal_year.settlement: Year’s saving and consumption
      leaving_home.departure: Leaves home
      moves.move: Moves to another province
      parental_leave.plan: Plans parental leave
      parental_leave.start: Parental leave starts
      parental_leave.end: Parental leave ends
      post_secondary.enrolment: Enrols in post-secondary study
      post_secondary.end_of_stretch: A spell of post-secondary study ends
      retirement.retirement: Retires
      separations.break_up: Common-law union ends
      student_work.change: Student job starts or ends
      student_work.summer: Summer job season
      student_work.autumn: Back to classes
      unions.cohabitation: Starts living common-law
      unions.marriage: Marries
      unions.wedding: Marries common-law partner
      utility.birthday: Yearly change in health
      widowhood.unseen_death: Unsimulated partner dies
      employer_plans.pension_start: Employer’s pension starts
      families.lost_from_view: No longer followed
      housing.new_household: New household
      health_and_work.leaving: Effect of disability
      health_and_work.finding: Effect of disability
      health_and_work.retiring: Effect of disability
      health_and_mortality.aligned_risk: Effect of health
      work_and_family.postponement: Effect of work
      work_and_family.strain: Effect of work
      work_and_family.prospects: Effect of work
    modules:
      oas: Old Age Security
      gis: Guaranteed Income Supplement
      births: Births and immigration
      cpp: CPP/QPP
      cpp_disability: CPP/QPP disability pensions
      cpp_survivors: CPP/QPP survivors’ pensions
      ei: Employment Insurance
      employer_plans: Employers’ plans
      post_secondary: Post-secondary study
      rrsp: RRSP
      utility: Health utility
    targets:
      bequests.balance: Inheritances against estates
      births.age_groups: Population by age group
      births.large_provinces: Population of the large provinces
      schooling.secondary_by_cohort: Secondary diplomas by cohort
      schooling.secondary_at_30_34: Secondary diplomas at 30-34
      jobs.employment: Employment by year
      vital_statistics.childless: Childlessness
      vital_statistics.childless_all_cohorts: Childlessness in all cohorts
      disability.in_2006: Disability in 2006
      disability.in_2001: Disability in 2001
      disability.institutions: Living in institutions
      mortality.mean_education_risk: Mean risk of death by education
      mortality.mean_marital_risk: Mean risk of death by marital status
      health_and_mortality.mean_risk: Mean risk of death by health
      healthy_years.health_adjusted: Health-adjusted life expectancy
      housing.ownership_by_age: Home ownership by age
      housing.ownership_from_55: Home ownership from 55
      housing.ownership_under_45: Home ownership under 45
      housing.ownership_in_all: Home ownership at all ages
      incomes.median_by_period: Median income by period
      incomes.median_under_65: Median income under 65
      incomes.median_after_2015: Median income after 2015
      incomes.median_from_65: Median income from 65
      incomes.peak_in_1970: Age of peak earnings in 1970
      incomes.peak_in_1995: Age of peak earnings in 1995
      longevity.education_gap: Life expectancy gap by education
      longevity.education_and_couple_gap: Life expectancy gap by education and living in a couple
      moves.moves: Interprovincial moves
      moves.province_growth: Provinces’ growth
      post_secondary.going_on_by_cohort: Post-secondary study by cohort
      post_secondary.post_secondary_at_30_34: Post-secondary credentials at 30-34
      post_secondary.degrees_of_1926: Degrees in the 1926 cohort
      post_secondary.degrees_of_1976: Degrees in the 1976 cohort
      saving.saving_nothing: People who save nothing
      unions.common_law: Common-law couples
      utility.mean_shortfall: Mean shortfall from full health
