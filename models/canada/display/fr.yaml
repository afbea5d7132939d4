# Model-labelled: no translator has checked these.
labels:
  fr:
    scenarios:
      'Canadians from the 1872 cohort to 2100: families, work, health, taxes, pensions and wealth.': 'Les Canadiens de la cohorte de 1872 à 2100 : familles, travail, santé, impôts, pensions et patrimoine.'
      Canada from the 1872 birth cohort to the year 2100, with the medium population projection.: Le Canada de la cohorte née en 1872 à l’année 2100, selon la projection démographique moyenne.
      Canada with a Guaranteed Income Supplement 10% higher from 2028, and the matching part of the Allowance too.: Le Canada avec un Supplément de revenu garanti majoré de 10 % dès 2028, tout comme la part correspondante de l’Allocation.
      Canada with smoking, obesity, diseases, and the use and costs of health care, from the model compas.: Le Canada avec le tabagisme, l’obésité, les maladies, les soins de santé et leurs coûts, tirés du modèle compas.
      Canada with more births, more immigrants and longer lives than in the medium projection. The changes are assumed.: Le Canada avec plus de naissances, plus d’immigrants et des vies plus longues que dans la projection moyenne. Les écarts sont supposés.
      Canada with fewer births, fewer immigrants and shorter lives than in the medium projection. The changes are assumed.: Le Canada avec moins de naissances, moins d’immigrants et des vies plus courtes que dans la projection moyenne. Les écarts sont supposés.
      Canada without the enhancement of the Canada and Quebec Pension Plans that began in 2019.: Le Canada sans la bonification du Régime de pensions du Canada et du Régime de rentes du Québec amorcée en 2019.
      Canada with the age for Old Age Security and its supplement raised from 65 to 67, by four months a year from 2030.: Le Canada où l’âge de la Sécurité de la vieillesse et de son supplément passe de 65 à 67 ans, à raison de quatre mois par an dès 2030.
      Canada's families, education, jobs and health, without earnings, taxes, pensions or wealth. A faster run of the same lives as the scenario canada.: Familles, scolarité, emplois et santé au Canada, sans gains, impôts, pensions ni patrimoine. Les mêmes vies que dans le scénario canada, simulées plus vite.
    headlines:
      population: Résidents du Canada
      life_expectancy: Espérance de vie à la naissance
      fertility: Enfants par femme
      employment: Taux d’emploi
      pensions: Dépenses de pensions, en dollars de 2020
      graduates: Diplômés universitaires
    tables:
      oas_programme: Sécurité de la vieillesse
      gis_programme: Supplément de revenu garanti
      allowance_programme: Allocation
      family_allowance_programme: Allocation familiale
      child_benefit_programme: Prestations pour enfants
      cpp_qpp_programme: RPC/RRQ
      ei_programme: Assurance-emploi
      employer_plans_programme: Régimes de retraite d’employeur
      federal_tax_programme: Impôt fédéral sur le revenu
      provincial_tax_programme: Impôt provincial sur le revenu
      parental_benefits_programme: Prestations parentales
      tax_credits_programme: Crédits d’impôt remboursables
      rrsp_programme: REER
      estates: Successions
      population: Population selon l’âge et le sexe
      province_by_age: Province selon l’âge
      population_by_province: Population par province
      population_by_education: Population selon la scolarité
      attainment_by_cohort: Scolarité par cohorte
      employment: Emploi
      employment_by_period: Emploi par période
      job_turnover: Roulement des emplois
      young_workers: Jeunes travailleurs
      weekly_pay: Rémunération hebdomadaire
      family_types: Situations familiales
      vital_events: Naissances, décès et immigration
      births_by_age: Naissances selon l’âge de la mère
      parity: Descendance finale
      disability_pensions: Rentes d’invalidité
      disability_by_age: Incapacité selon l’âge
      household_disability: Incapacité dans les ménages
      institutions: Vie en établissement
      emigrants: Émigrants
      plan_coverage: Couverture des régimes d’employeur
      deaths_by_age: Décès selon l’âge
      deaths_by_group: Décès selon la scolarité et la vie en couple
      years_by_health_risk: Années-personnes pondérées par le risque de décès lié à la santé
      retirements: Départs à la retraite
      weekly_hours: Heures hebdomadaires
      home_ownership: Accession à la propriété
      home_ownership_under_45: Propriété avant 45 ans
      earnings_distribution: Répartition des gains
      income: Revenu
      income_by_period: Revenu par période
      wealth: Patrimoine
      earnings_by_age: Gains selon l’âge
      leaving_home: Départ du foyer parental
      lives_by_earnings: Totaux à vie, selon les gains à vie
      cohort_deaths_by_group: Décès des cohortes selon la scolarité et la vie en couple
      lifetimes: Durées de vie
      family_incomes: Revenus familiaux
      interprovincial_moves: Migration interprovinciale
      parental_leaves: Congés parentaux
      enrolment_by_age: Fréquentation scolaire selon l’âge
      savers: Épargnants
      marital_status: État matrimonial
      marriages: Mariages
      divorces: Divorces
      utility_by_age: Santé selon l’âge
      household_utility: Santé dans les ménages
      attainment: Niveau de scolarité
      total_fertility: Indice synthétique de fécondité
      fertility_by_period: Fécondité par période
      mean_mortality_risk: Risques relatifs moyens de décès
      mean_health_risk: Risque relatif moyen de décès lié à la santé
      health_expectancy: Espérance de santé
      peak_earnings: Sommet des gains
      lifetime_accounts: Comptes à vie
      replacement_rates: Taux de remplacement
      cohort_life_expectancy: Espérance de vie des cohortes
      life_expectancy: Espérance de vie
      life_expectancy_by_group: Espérance de vie selon la scolarité et la vie en couple
      cohort_life_expectancy_by_group: Espérance de vie des cohortes selon la scolarité et la vie en couple
      life_expectancy_gaps: Écarts d’espérance de vie
      low_income: Faible revenu
      province_shares: Poids démographique des provinces
      programmes: Tous les programmes d’impôts et de prestations
      public_pensions: Pensions publiques
      couples: Couples
    notes:
      oas_programme: 'Un programme d’impôt ou de prestations, par année : nombre de bénéficiaires et dépenses s’il verse des prestations; nombre de cotisants et cotisations (part patronale comprise) s’il en perçoit. Montants en dollars courants.'
      gis_programme: 'Un programme d’impôt ou de prestations, par année : nombre de bénéficiaires et dépenses s’il verse des prestations; nombre de cotisants et cotisations (part patronale comprise) s’il en perçoit. Montants en dollars courants.'
      allowance_programme: 'Un programme d’impôt ou de prestations, par année : nombre de bénéficiaires et dépenses s’il verse des prestations; nombre de cotisants et cotisations (part patronale comprise) s’il en perçoit. Montants en dollars courants.'
      family_allowance_programme: 'Un programme d’impôt ou de prestations, par année : nombre de bénéficiaires et dépenses s’il verse des prestations; nombre de cotisants et cotisations (part patronale comprise) s’il en perçoit. Montants en dollars courants.'
      child_benefit_programme: 'Un programme d’impôt ou de prestations, par année : nombre de bénéficiaires et dépenses s’il verse des prestations; nombre de cotisants et cotisations (part patronale comprise) s’il en perçoit. Montants en dollars courants.'
      cpp_qpp_programme: 'Un programme d’impôt ou de prestations, par année : nombre de bénéficiaires et dépenses s’il verse des prestations; nombre de cotisants et cotisations (part patronale comprise) s’il en perçoit. Montants en dollars courants.'
      ei_programme: 'Un programme d’impôt ou de prestations, par année : nombre de bénéficiaires et dépenses s’il verse des prestations; nombre de cotisants et cotisations (part patronale comprise) s’il en perçoit. Montants en dollars courants.'
      employer_plans_programme: 'Un programme d’impôt ou de prestations, par année : nombre de bénéficiaires et dépenses s’il verse des prestations; nombre de cotisants et cotisations (part patronale comprise) s’il en perçoit. Montants en dollars courants.'
      federal_tax_programme: 'Un programme d’impôt ou de prestations, par année : nombre de bénéficiaires et dépenses s’il verse des prestations; nombre de cotisants et cotisations (part patronale comprise) s’il en perçoit. Montants en dollars courants.'
      provincial_tax_programme: 'Un programme d’impôt ou de prestations, par année : nombre de bénéficiaires et dépenses s’il verse des prestations; nombre de cotisants et cotisations (part patronale comprise) s’il en perçoit. Montants en dollars courants.'
      parental_benefits_programme: 'Un programme d’impôt ou de prestations, par année : nombre de bénéficiaires et dépenses s’il verse des prestations; nombre de cotisants et cotisations (part patronale comprise) s’il en perçoit. Montants en dollars courants.'
      tax_credits_programme: 'Un programme d’impôt ou de prestations, par année : nombre de bénéficiaires et dépenses s’il verse des prestations; nombre de cotisants et cotisations (part patronale comprise) s’il en perçoit. Montants en dollars courants.'
      rrsp_programme: Nombre de personnes qui puisent dans un REER ou y cotisent, et montants totaux en dollars courants, par année. Les dépenses sont les retraits, les versements des FERR et les rentes.
      estates: Total des successions que les résidents laissent à d’autres que leur conjoint, et des héritages de parents non simulés, par période de 20 ans, en dollars courants et de 2020; et rapport des héritages aux successions.
      population: Nombre de résidents du Canada au 1er juillet, selon l’année, le sexe et le groupe d’âge.
      province_by_age: Nombre de résidents au 1er juillet, selon l’année, la province et le groupe d’âge.
      population_by_province: Nombre de résidents au 1er juillet, au total et nés à l’étranger, selon l’année et la province. Avant 1971, il manque les personnes nées avant 1872.
      population_by_education: Nombre de résidents de 15 à 74 ans au 1er juillet, selon l’année, le sexe, le groupe d’âge et le plus haut diplôme.
      attainment_by_cohort: Parts des résidents ayant au moins chaque diplôme à 32,5 ans, selon la cohorte et le sexe. Aussi la part des diplômés du secondaire ayant un diplôme postsecondaire, et celle des diplômés du postsecondaire ayant un grade.
      employment: Taux d’emploi, nombre de personnes occupées et part des travailleurs autonomes, en moyennes annuelles des résidents de 15 ans et plus, selon l’année, le sexe et le groupe d’âge. Les personnes en congé comptent comme occupées.
      employment_by_period: Taux d’emploi des résidents, selon la période de cinq ans, le sexe et le groupe d’âge. Sert à aligner l’emploi.
      job_turnover: Parts des emplois salariés occupés dans l’année qui y commencent et qui y finissent, par période de 25 ans. Les emplois étudiants sont exclus.
      young_workers: Part des résidents de 15 à 29 ans en emploi et hors des études en février, selon l’âge, de 2005 à 2009.
      weekly_pay: Gains hebdomadaires moyens des salariés qui ne sont pas en congé, en octobre, en dollars courants, par année.
      family_types: Nombre de résidents au 1er juillet, au total et avec enfants à la maison, selon l’année et la situation familiale.
      vital_events: Nombre de naissances et de décès des résidents, nombre d’immigrants arrivés et part des naissances hors mariage, par année.
      births_by_age: Nombre de naissances des résidentes, leurs années-personnes vécues et le taux de fécondité (naissances par femme et par an), selon l’année et le groupe d’âge de la mère.
      parity: 'Descendance finale des résidentes à 50 ans, par cohorte : nombre moyen d’enfants, part sans enfant et probabilités d’agrandissement.'
      disability_pensions: Nombre moyen de bénéficiaires des rentes d’invalidité du RPC/RRQ, et dépenses en dollars courants, par année.
      disability_by_age: Part des résidents à chaque niveau d’incapacité, selon l’année, le sexe et le groupe d’âge.
      household_disability: Part des résidents hors établissement qui ont une incapacité, selon le sexe et le groupe d’âge, dans les cinq années entourant chacune des enquêtes de 2001 et de 2006.
      institutions: Part des résidents de 30 ans et plus qui vivent en établissement, selon le groupe d’âge, de 2001 à 2010. Sert à aligner les admissions.
      emigrants: Nombre de départs du Canada, résidents temporaires compris, et nombre de retours, par décennie.
      plan_coverage: Part des salariés qui participent activement à un régime de retraite d’employeur au 1er juillet, selon la période de cinq ans, le sexe et le secteur.
      deaths_by_age: Nombre de décès et d’années-personnes vécues des résidents, selon l’année, le sexe et le groupe d’âge.
      deaths_by_group: Nombre de décès et d’années-personnes vécues des résidents de 30 ans et plus, selon la décennie, le sexe, la scolarité, la vie en couple et le groupe d’âge. Pour l’alignement, les années-personnes sont aussi pondérées par les risques relatifs de décès.
      years_by_health_risk: Années-personnes vécues par les résidents de 35 ans et plus, pondérées par les risques relatifs de décès sans et avec le risque lié à la santé, selon le sexe, la période et l’âge.
      retirements: Âge moyen auquel les résidents en emploi prennent leur retraite, en années, selon la décennie et le sexe.
      weekly_hours: Heures hebdomadaires moyennes, habituelles et effectives, des personnes occupées en octobre, et part à temps partiel, selon la période de cinq ans et le sexe.
      home_ownership: Part des ménages propriétaires de leur logement en fin d’année, selon l’année et le groupe d’âge. Chaque conjoint compte pour un demi-ménage.
      home_ownership_under_45: Part des ménages de moins de 45 ans propriétaires de leur logement en fin d’année, par année. Chaque conjoint compte pour un demi-ménage.
      earnings_distribution: 'Gains annuels des résidents qui en ont, selon l’année et le sexe : nombre de personnes, coefficient de Gini, et moyenne et centiles en dollars courants et de 2020.'
      income: Revenu total médian et moyen, revenu moyen après impôt et consommation moyenne des résidents de 16 ans et plus ayant un revenu, selon l’année, le sexe et le groupe d’âge, en dollars courants et de 2020. Le revenu comprend les retraits de l’épargne enregistrée.
      income_by_period: Revenu total annuel médian des résidents ayant un revenu, en dollars de 2020, selon la période de cinq ans, le sexe et le groupe d’âge. Sert à aligner les gains.
      wealth: Valeur nette médiane et moyenne par résident ayant quitté le foyer parental, et ses composantes moyennes, selon l’année et le groupe d’âge, en dollars courants et de 2020. Les droits à pension sont exclus.
      earnings_by_age: Gains annuels moyens des résidents de 25 à 64 ans qui en ont, selon la période de cinq ans et le groupe d’âge, en dollars courants et de 2020.
      leaving_home: Âge moyen auquel les résidents quittent le foyer parental, en années, selon la cohorte et le sexe.
      lives_by_earnings: Nombre de personnes et sommes de leurs gains, impôts et prestations à vie, en dollars courants et de 2020, selon la cohorte, le sexe, la scolarité et les gains à vie (en années de gains moyens).
      cohort_deaths_by_group: Nombre de décès et d’années-personnes vécues des résidents de 30 ans et plus, selon la cohorte, le sexe, la scolarité, la vie en couple et le groupe d’âge.
      lifetimes: Nombre de personnes nées au Canada, leurs décès et leur total d’années de vie au Canada ou à l’étranger, selon la cohorte et le sexe.
      family_incomes: Nombre de résidents, de femmes âgées et d’hommes âgés, selon l’année et la tranche de revenu familial après impôt (rajusté selon la taille de la famille, en années de gains moyens). Les adultes vivant chez un parent sont exclus.
      interprovincial_moves: Nombre de personnes qui déménagent dans une autre province, selon l’année et la province d’origine.
      parental_leaves: 'Absence du travail des femmes occupées lors d’une naissance, par décennie : durée moyenne en semaines, part qui démissionne et part absente moins de quatre semaines.'
      enrolment_by_age: Part des résidents de 15 à 29 ans aux études, à temps plein ou partiel, en février, selon la période de cinq ans et l’âge.
      savers: Part des résidents de 20 à 64 ans qui n’épargnent rien dans l’année hors logement et pensions, selon la période de 25 ans et le groupe d’âge.
      marital_status: Nombre de résidents de tous âges au 1er juillet, selon l’année, le sexe et l’état matrimonial.
      marriages: Mariages des résidentes, en nombre et pour 1 000 résidents, leur âge moyen au premier mariage et leur nombre de nouvelles unions libres, par année.
      divorces: Nombre de mariages des femmes, au Canada ou à l’étranger, et parts qui finissent en séparation et en divorce, selon la période du mariage.
      utility_by_age: Indice moyen de l’état de santé (HUI) des résidents, où 1 est la pleine santé, selon l’année, le sexe et le groupe d’âge.
      household_utility: Écart entre 1 et l’indice moyen de l’état de santé (HUI) des résidents de 12 ans et plus hors établissement, en 2013-2014. Sert à aligner l’indice sur une enquête.
      attainment: Parts des résidents au 1er juillet ayant au moins un diplôme secondaire, un diplôme postsecondaire et un grade universitaire, selon l’année, le sexe et le groupe d’âge.
      total_fertility: Indice synthétique de fécondité, pour toutes les naissances et pour les premières, en enfants par femme, par année.
      fertility_by_period: Taux de fécondité en naissances par femme et par an, selon le groupe d’âge de la mère et la période de trois ans. Sert à aligner la fécondité.
      mean_mortality_risk: Moyenne des risques relatifs alignés de décès liés à la scolarité et à la vie en couple, selon la décennie, le sexe et le groupe d’âge. Un rapport de 1 signifie que les tables de mortalité sont respectées.
      mean_health_risk: Moyenne du risque relatif aligné de décès lié à la santé, selon le sexe, la période et le groupe d’âge. Un rapport de 1 signifie que les tables de mortalité sont respectées.
      health_expectancy: 'Espérance de santé du moment à la naissance et à 65 ans (méthode de Sullivan), en années, selon l’année et le sexe : toutes les années, années pondérées par le HUI et années sous chaque seuil d’incapacité.'
      peak_earnings: Âge, en années, auquel les gains moyens sont les plus élevés, par période de cinq ans, d’après une cubique ajustée aux groupes d’âge.
      lifetime_accounts: Gains, impôt, cotisations et prestations à vie moyens par personne, en dollars courants et de 2020, selon la cohorte, le sexe, la scolarité et le quintile des gains à vie.
      replacement_rates: 'Taux de remplacement avant impôt : revenu de chaque groupe à 72 ans, par source, sur ses gains moyens de 45 à 59 ans, selon la cohorte, le sexe, la scolarité et le quintile des gains à vie.'
      cohort_life_expectancy: Espérance de vie à la naissance des cohortes nées au Canada, en années, selon la cohorte et le sexe. Donnée seulement une fois toute la cohorte décédée.
      life_expectancy: Espérance de vie du moment des résidents à la naissance et à 65 ans, en années, selon l’année et le sexe.
      life_expectancy_by_group: Espérance de vie du moment à 30 et à 60 ans, en années, selon la décennie, le sexe, la scolarité et la vie en couple. Elle suppose qu’une personne reste dans le même groupe.
      cohort_life_expectancy_by_group: Espérance de vie des cohortes à 30 et à 60 ans, en années, selon la cohorte, le sexe, la scolarité et la vie en couple. Elle suppose qu’une personne reste dans le même groupe.
      life_expectancy_gaps: 'Écarts d’espérance de vie à 60 ans de 2001 à 2030, en années, selon le sexe : diplômés universitaires contre personnes sans diplôme, et diplômés en couple contre personnes sans diplôme ni conjoint.'
      low_income: Parts des personnes de 65 ans et plus et de tous les résidents sous le seuil de faible revenu, par année. Aussi le seuil annuel pour une personne, en dollars courants et de 2020.
      province_shares: Part de chaque province dans la population du Canada au début de chaque période, et rapport de sa part à la fin à sa part au début.
      programmes: Nombre de bénéficiaires et de cotisants, et dépenses et cotisations totales en dollars courants et de 2020, selon l’année et le programme. Les cotisations comprennent la part patronale et les impôts.
      public_pensions: Nombre moyen de bénéficiaires de la SV, du SRG, de l’Allocation et du RPC/RRQ, au Canada ou à l’étranger, et dépenses avant récupération en dollars courants et de 2020, selon l’année et le programme.
      couples: Part des couples résidents qui vivent en union libre au 1er juillet, par année.
    measures:
      lifetime_income: Revenu viager après impôt ($ de 2020)
      income_a_year: Revenu viager par année adulte ($ de 2020)
      recipients: Bénéficiaires
      contributors: Cotisants
      balance: Rapport des héritages aux successions
      born_abroad: Personnes nées à l’étranger
      secondary: Diplôme d’études secondaires
      post_secondary: Diplôme postsecondaire
      university: Grade universitaire
      going_on: Diplôme postsecondaire, parmi les diplômés du secondaire
      degrees: Grade universitaire, parmi les diplômés du postsecondaire
      employment_rate: Taux d’emploi
      employed: Personnes occupées
      self_employed: Travailleurs autonomes
      new: Emplois commencés
      ended: Emplois terminés
      out_of_school: En emploi et hors des études
      utility_by_age.mean: Indice moyen de l’état de santé (HUI)
      people: Personnes
      with_children: Avec enfants à la maison
      births: Naissances
      immigrants: Immigrants
      outside_marriage: Naissances hors mariage
      births_to_canadian_born: Naissances de mères nées au Canada
      first_births: Premières naissances
      rate: Naissances par femme et par an
      children: Enfants par femme
      childless: Sans enfant
      second_after_first: Un deuxième enfant après un premier
      third_after_second: Un troisième enfant après un deuxième
      fourth_after_third: Un quatrième enfant après un troisième
      none: Aucune incapacité
      mild: Légère
      moderate: Modérée
      severe: Grave
      institution: En établissement
      prevalence: Prévalence
      share: Part
      emigrants: Émigrants
      returns: Retours
      members: Participants
      years_by_education_risk: Années-personnes pondérées par le risque lié à la scolarité
      years_by_risk: Années-personnes pondérées par les risques liés à la scolarité et à l’état matrimonial
      by_others: Années-personnes pondérées par les autres risques de décès
      by_all: Années-personnes pondérées par tous les risques de décès
      mean_age: Âge moyen
      usual: Heures habituelles par semaine
      worked: Heures travaillées par semaine
      part_time: Part à temps partiel
      owners: Propriétaires
      earners: Personnes ayant des gains
      gini: Coefficient de Gini
      compared_earnings: Gains moyens de 45 à 59 ans ($ de 2020)
      retired_oas_and_gis: SV et SRG à 72 ans ($ de 2020)
      retired_cpp: RPC/RRQ à 72 ans ($ de 2020)
      retired_private_pensions: Pensions privées à 72 ans ($ de 2020)
      retired_all_income: Revenu total à 72 ans ($ de 2020)
      senior_women: Femmes de 65 ans et plus
      senior_men: Hommes de 65 ans et plus
      seniors: Personnes de 65 ans et plus
      everyone: Toute la population
      departures: Départs
      weeks: Semaines
      quitting: Part qui démissionne
      under_a_month: Part absente moins d’un mois
      students: Aux études
      saving_nothing: Sans épargne
      marriages: Mariages
      per_1000: Mariages pour 1 000 habitants
      age_at_first: Âge au premier mariage
      common_law_unions: Nouvelles unions libres
      separated: Mariages finissant en séparation
      divorced: Mariages finissant en divorce
      shortfall: Écart à la pleine santé
      total_fertility: Enfants par femme
      education: Selon la scolarité
      marital_status: Selon l’état matrimonial
      education_and_couple: Selon la scolarité et la vie en couple
      risk: Risque
      age: Âge
      oas_and_gis: SV et SRG
      cpp: RPC/RRQ
      private_pensions: Pensions privées
      all_income: Revenu total
      at_birth: Espérance de vie à la naissance (années)
      at_30: Espérance de vie à 30 ans (années)
      at_60: Espérance de vie à 60 ans (années)
      at_65: Espérance de vie à 65 ans (années)
      growth: Facteur de croissance du poids démographique
      common_law: Part en union libre
      spending: Dépenses ($)
      spending_constant: Dépenses ($ de 2020)
      contributions: Cotisations ($)
      contributions_constant: Cotisations ($ de 2020)
      left: Montants légués ($)
      left_constant: Montants légués ($ de 2020)
      received: Héritages reçus ($)
      received_constant: Héritages reçus ($ de 2020)
      mean: Moyenne ($)
      mean_constant: Moyenne ($ de 2020)
      median: Médiane ($)
      median_constant: Médiane ($ de 2020)
      p10: 10e centile ($)
      p10_constant: 10e centile ($ de 2020)
      p90: 90e centile ($)
      p90_constant: 90e centile ($ de 2020)
      mean_after_tax: Moyenne après impôt ($)
      mean_after_tax_constant: Moyenne après impôt ($ de 2020)
      mean_consumption: Consommation moyenne ($)
      mean_consumption_constant: Consommation moyenne ($ de 2020)
      home_equity: Valeur nette du logement ($)
      home_equity_constant: Valeur nette du logement ($ de 2020)
      rrsp: REER ($)
      rrsp_constant: REER ($ de 2020)
      other: Autre patrimoine ($)
      other_constant: Autre patrimoine ($ de 2020)
      earnings: Gains ($)
      earnings_constant: Gains ($ de 2020)
      income_tax: Impôt sur le revenu ($)
      income_tax_constant: Impôt sur le revenu ($ de 2020)
      cpp_contributions: Cotisations au RPC/RRQ ($)
      cpp_contributions_constant: Cotisations au RPC/RRQ ($ de 2020)
      cpp_benefits: Prestations du RPC/RRQ ($)
      cpp_benefits_constant: Prestations du RPC/RRQ ($ de 2020)
      oas: SV ($)
      oas_constant: SV ($ de 2020)
      gis: SRG ($)
      gis_constant: SRG ($ de 2020)
      ei_premiums: Cotisations d’AE ($)
      ei_premiums_constant: Cotisations d’AE ($ de 2020)
      ei_benefits: Prestations d’AE ($)
      ei_benefits_constant: Prestations d’AE ($ de 2020)
      line: Seuil de faible revenu ($)
      line_constant: Seuil de faible revenu ($ de 2020)
      life_at_birth: Années de vie à la naissance
      life_at_65: Années de vie à 65 ans
      health_adjusted_at_birth: Années ajustées selon la santé à la naissance
      health_adjusted_at_65: Années ajustées selon la santé à 65 ans
      disability_free_at_birth: Années sans incapacité à la naissance
      disability_free_at_65: Années sans incapacité à 65 ans
      at_most_mildly_disabled_at_birth: Années sans incapacité modérée ou grave à la naissance
      at_most_mildly_disabled_at_65: Années sans incapacité modérée ou grave à 65 ans
      outside_institutions_at_birth: Années hors établissement à la naissance
      outside_institutions_at_65: Années hors établissement à 65 ans
    states:
      education: Scolarité
      kin: Personne principale ou descendant
      generation: Génération
      in_background: Travail et finances non simulés
      partner: Conjoint
      former_partner: Ex-conjoint
      meeting: Date d’arrivée comme conjoint
      mother: Mère
      father: Père
      lives_with: Vit avec (parent)
      children_at_home: Enfants à la maison
      dependants: Enfants à sa propre charge, sans ceux du conjoint
      lives_in: Province
      credential: Dernier diplôme postsecondaire
      at_home: Vit chez ses parents
      unseen_children_until: Date de départ des enfants non simulés
      legal: État matrimonial légal
      cohabiting: En union libre
      unions: Unions à ce jour
      union_began: Date de début de l’union
      married_on: Date du dernier mariage
      cohabited_first: Cohabitation avant le mariage
      divorce_due: Date prévue du divorce
      childbearing: Projet de fécondité
      parity: Parité
      last_birth: Date de la dernière naissance
      birth_due: Date prévue de l’accouchement
      conceived_with: Père de l’enfant attendu
      babies: Bébés de la dernière grossesse
      in_couple: En couple
      marital_status: État matrimonial
      family_type: Situation familiale
      residence: Résidence
      province: Province actuelle, dernière ou future
      province_by_age.province: Province
      population_by_province.province: Province
      interprovincial_moves.province: Province
      province_shares.province: Province
      born_abroad: Naissance à l’étranger
      birth_province: Province de naissance ou d’arrivée
      arrives: Date d’immigration
      citizen: Citoyenneté canadienne
      will_return: Reviendra au Canada
      resident: Vit au Canada
      birthplace: Lieu de naissance
      aptitude: Aptitude scolaire
      school: École
      grades_to_go: Années de secondaire restantes
      school_changed: Date du dernier changement scolaire
      study: Études postsecondaires
      programme: Programme
      field: Domaine d’études
      study_province: Province d’études
      pathway: Parcours d’études
      plans: Projets d’études
      years_to_go: Années d’études restantes
      next_study: Prochain régime d’études
      next_term: Date du prochain trimestre
      tuition: Droits de scolarité cumulés ($ de 2020)
      student: Aux études à temps plein
      closed: Fin du dernier exercice
      year_part: Durée du dernier exercice
      income: Revenu
      levies: Impôts et cotisations
      employer_levies: Cotisations patronales
      total_income: Revenu de l’an passé ($)
      consumption: Consommation de l’an passé ($)
      withdrawn: Retraits de l’épargne enregistrée ($)
      taxable_gains: Gains en capital imposables ($)
      deductions: Déductions ($)
      pension_adjustment: Facteur d’équivalence ($)
      net_income: Revenu net ($)
      taxable_income: Revenu imposable ($)
      cash: Encaisse ($)
      savings: Autre épargne, moins les dettes ($)
      rrsp: REER ($)
      house: Valeur du logement ($)
      mortgage: Hypothèque ($)
      second_mortgage: Deuxième hypothèque ($)
      student_loan: Prêt étudiant ($)
      price_changes: Plus-values cumulées ($)
      transfers: Transferts nets dans la famille ($)
      outside_transfers: Autres transferts nets ($)
      talent: Avantage sur le marché du travail
      stage: Étape de la vie active
      work: Travail
      work_began: Date de début de l’emploi ou de l’arrêt
      former_work: Travail précédent
      former_stage: Étape précédente de la vie active
      former_tenure: Durée de l’emploi ou de l’arrêt précédent
      laid_off: Mise à pied
      had_career_job: A eu un emploi de carrière
      never_works: Ne travaille jamais
      retired: À la retraite
      on_leave: En congé parental
      employed: En emploi
      need: Besoin de prêts étudiants
      tuition_met: Droits de scolarité acquittés ($ de 2020)
      loan_years: Années restantes du prêt étudiant
      most_consumption: Plafond de consommation l’année du décès ($)
      disability_level: Incapacité
      previous_level: Incapacité précédente
      hui: Indice de l’état de santé (HUI)
      previous_hui: HUI un an plus tôt
      low_hui: HUI faible
      frailty: Fragilité
      volatility: Variabilité de la santé
      children_borne: Enfants mis au monde
      children_fathered: Enfants engendrés
      inherited: Héritage des parents ($)
      bequeathed: Legs ($)
      owner: Propriétaire
      keenness: Goût pour la propriété
      house_rank: Rang de la valeur du logement
      mortgage_years: Années restantes de l’hypothèque
      second_mortgage_years: Années restantes de la deuxième hypothèque
      housed_as: Ménage auquel correspond le logement
      risk: Risque du portefeuille
      lifetime: Totaux à vie ($)
      lifetime_constant: Totaux à vie ($ de 2020)
      career: Gains à vie, en années de gains moyens
      lifetime_income: Revenu viager après impôt ($ de 2020)
      adult_statements: Années adultes au Canada
      working_earnings: Gains de 45 à 59 ans ($ de 2020)
      working_years: Années au Canada de 45 à 59 ans
      retired_income: Revenu à 72 ans ($ de 2020)
      compared_earnings: Gains moyens de 45 à 59 ans ($ de 2020)
      planned_for: Date prévue de la naissance visée par le congé
      leave_starts: Date de début du congé
      leave_weeks: Semaines de congé
      quits: Quitte son emploi pour la naissance
      leave_ends: Date de fin du congé
      family_allowance: Allocation familiale ($ par an)
      child_benefit: Prestation pour enfants ($ par an)
      family_allowance_this_year: Allocation familiale de l’année ($)
      child_benefit_this_year: Prestation pour enfants de l’année ($)
      adult_residence: Résidence à l’âge adulte (années)
      years_resident: Années complètes de résidence adulte
      of_pension_age: A l’âge de la SV
      oas_share: Part de la pleine pension de la SV
      oas: Sécurité de la vieillesse ($ par an)
      oas_this_year: SV de l’année ($)
      tested_income: Revenu retenu pour le SRG ($)
      of_allowance_age: A l’âge de l’Allocation
      gis: Supplément de revenu garanti ($ par an)
      gis_this_year: SRG de l’année ($)
      luck: Chance salariale
      weekly_wage: Salaire hebdomadaire à temps plein ($)
      hours: Heures habituelles par semaine
      former_pay: Rémunération précédente ($ par an)
      former_hours: Heures précédentes par semaine
      wages_this_year: Salaires de l’année ($)
      profits_this_year: Bénéfices de l’année ($)
      foresight: Goût pour le REER
      room: Droits de cotisation au REER ($)
      rrsp_contribution: Cotisation au REER ($)
      converted: REER converti en rente ou en FERR
      annuity: Rente ($ par an)
      thrift: Goût pour l’épargne
      usual_budget: Budget habituel, en années de gains moyens
      saved: Épargne de l’an passé ($)
      cpp_record: Registre des gains au RPC/RRQ
      cpp_enhanced_record: Registre du RPC/RRQ bonifié
      cpp_rearing: Année consacrée aux enfants
      cpp_since: Date de début de la rente du RPC/RRQ
      cpp_base: RPC/RRQ de base ($ indexés par mois)
      cpp_enhanced: RPC/RRQ bonifié ($ indexés par mois)
      cpp_adjustment: Ajustement du RPC/RRQ selon l’âge
      still_pensionable: Gains dont les cotisations au RPC/RRQ restent dues ($)
      has_survivor_pension: Reçoit une rente de survivant
      has_disability_pension: Reçoit une rente d’invalidité
      room_beside_disability: Ajout maximal d’une rente de survivant à une rente d’invalidité
      years_on_disability: Années de rente d’invalidité
      cpp_pension: Rente du RPC/RRQ ($ par an)
      cpp_this_year: RPC/RRQ de l’année ($)
      banked_hours: Heures assurables
      banked_at: Date du relevé des heures assurables
      claim_starts: Date de début des prestations d’AE
      claim_ends: Date de fin des prestations d’AE
      weekly_benefit: Prestation hebdomadaire d’AE ($)
      ei_benefit: Assurance-emploi ($ par an)
      ei_this_year: AE de l’année ($)
      sector: Secteur
      membership: Régime de retraite d’employeur
      defined_benefit: Régime à prestations déterminées
      plan_rate: Taux de cotisation au régime
      accrual: Taux d’accumulation du régime
      integrated: Régime coordonné au RPC/RRQ
      indexation: Indexation du régime
      portable: Régime transférable
      service: Années de service validables
      final_pay: Salaire de fin de carrière ($)
      own_contributions: Cotisations salariales au régime ($)
      unreported: Cotisations non encore comptabilisées ($)
      refund: Remboursement du régime ($)
      fund: Fonds à cotisations déterminées ($)
      locked_in: Fonds immobilisés ($)
      deferred_pension: Rente différée ($ par an)
      plan_pension: Rente d’employeur ($ par an)
      inherited_pension: Rente d’employeur réversible ($ par an)
      inherited_indexation: Indexation de la rente réversible
      uncredited_years: Service non encore crédité
      uncredited_pay: Salaire non encore crédité ($)
      plan_pension_this_year: Rente d’employeur de l’année ($)
      allowance: Allocation ($ par an)
      allowance_this_year: Allocation de l’année ($)
      parental_weekly: Prestation parentale hebdomadaire ($)
      parental_ends: Date de fin des prestations parentales
      parental_benefit: Prestations parentales ($ par an)
      parental_this_year: Prestations parentales de l’année ($)
      late_base: RPC/RRQ de base du conjoint décédé
      late_enhanced: RPC/RRQ bonifié du conjoint décédé
      widowed_on: Date du veuvage
      age_when_alone: Âge au veuvage sans enfant de moins de 18 ans
      survivor_pension: Rente de survivant ($ par an)
      survivor_pension_this_year: Rente de survivant de l’année ($)
      disability_earned: RPC/RRQ acquis au début de l’invalidité
      disability_refused: Rente d’invalidité refusée
      disability_pension: Rente d’invalidité ($ par an)
      disability_pension_this_year: Rente d’invalidité de l’année ($)
      wedding_year: Année du mariage
      by_disability: Effet de l’incapacité sur la mortalité
      by_utility: Effet du HUI sur la mortalité
      quintile: Quintile des gains à vie
      family_incomes.income: Revenu familial rajusté, en années de gains moyens
      income[0]: 'Revenu de l’an passé : salaires ($)'
      income[1]: 'Revenu de l’an passé : travail autonome ($)'
      income[2]: 'Revenu de l’an passé : AE ($)'
      income[3]: 'Revenu de l’an passé : prestations parentales ($)'
      income[4]: 'Revenu de l’an passé : allocation familiale ($)'
      income[5]: 'Revenu de l’an passé : SV ($)'
      income[6]: 'Revenu de l’an passé : RPC/RRQ ($)'
      income[7]: 'Revenu de l’an passé : rente d’employeur ($)'
      income[8]: 'Revenu de l’an passé : rente ($)'
      income[9]: 'Revenu de l’an passé : placements ($)'
      income[10]: 'Revenu de l’an passé : autre, imposable ($)'
      income[11]: 'Revenu de l’an passé : SRG ($)'
      income[12]: 'Revenu de l’an passé : Allocation ($)'
      income[13]: 'Revenu de l’an passé : prestation pour enfants ($)'
      income[14]: 'Revenu de l’an passé : crédits d’impôt ($)'
      income[15]: 'Revenu de l’an passé : autre, non imposable ($)'
      levies[0]: 'Payé l’an passé : impôt fédéral ($)'
      levies[1]: 'Payé l’an passé : impôt provincial ($)'
      levies[2]: 'Payé l’an passé : récupération de la SV ($)'
      levies[3]: 'Payé l’an passé : RPC/RRQ ($)'
      levies[4]: 'Payé l’an passé : AE ($)'
      levies[5]: 'Payé l’an passé : RQAP ($)'
      levies[6]: 'Payé l’an passé : régime d’employeur ($)'
      levies[7]: 'Payé l’an passé : autre ($)'
      employer_levies[0]: 'Payé par l’employeur : impôt fédéral ($)'
      employer_levies[1]: 'Payé par l’employeur : impôt provincial ($)'
      employer_levies[2]: 'Payé par l’employeur : récupération de la SV ($)'
      employer_levies[3]: 'Payé par l’employeur : RPC/RRQ ($)'
      employer_levies[4]: 'Payé par l’employeur : AE ($)'
      employer_levies[5]: 'Payé par l’employeur : RQAP ($)'
      employer_levies[6]: 'Payé par l’employeur : régime d’employeur ($)'
      employer_levies[7]: 'Payé par l’employeur : autre ($)'
      lifetime[0]: 'Total à vie : gains ($)'
      lifetime[1]: 'Total à vie : impôt sur le revenu ($)'
      lifetime[2]: 'Total à vie : cotisations au RPC/RRQ ($)'
      lifetime[3]: 'Total à vie : prestations du RPC/RRQ ($)'
      lifetime[4]: 'Total à vie : SV ($)'
      lifetime[5]: 'Total à vie : SRG ($)'
      lifetime[6]: 'Total à vie : cotisations d’AE ($)'
      lifetime[7]: 'Total à vie : prestations d’AE ($)'
      lifetime_constant[0]: 'Total à vie : gains ($ de 2020)'
      lifetime_constant[1]: 'Total à vie : impôt sur le revenu ($ de 2020)'
      lifetime_constant[2]: 'Total à vie : cotisations au RPC/RRQ ($ de 2020)'
      lifetime_constant[3]: 'Total à vie : prestations du RPC/RRQ ($ de 2020)'
      lifetime_constant[4]: 'Total à vie : SV ($ de 2020)'
      lifetime_constant[5]: 'Total à vie : SRG ($ de 2020)'
      lifetime_constant[6]: 'Total à vie : cotisations d’AE ($ de 2020)'
      lifetime_constant[7]: 'Total à vie : prestations d’AE ($ de 2020)'
      retired_income[0]: 'Revenu à 72 ans : SV et SRG ($ de 2020)'
      retired_income[1]: 'Revenu à 72 ans : RPC/RRQ ($ de 2020)'
      retired_income[2]: 'Revenu à 72 ans : pensions privées ($ de 2020)'
      retired_income[3]: 'Revenu à 72 ans : toutes sources ($ de 2020)'
      plans[0]: 'Projet d’études : métier'
      plans[1]: 'Projet d’études : collège'
      plans[2]: 'Projet d’études : baccalauréat'
      plans[3]: 'Projet d’études : maîtrise'
      plans[4]: 'Projet d’études : doctorat'
    levels:
      no_diploma: Sans diplôme
      secondary: Secondaire
      college: Collège ou métier
      programme.college: Collège
      credential.college: Collège
      university: Université
      never_married: Jamais marié(e)
      married: Marié(e)
      separated: Séparé(e)
      divorced: Divorcé(e)
      widowed: Veuf ou veuve
      single: Célibataire
      common_law: Union libre
      finished: Plus d’enfant prévu
      wants_child: Désire un enfant
      pregnant: Enceinte
      lone_parent: Parent seul
      single_man: Homme seul
      single_woman: Femme seule
      child_at_home: Enfant à la maison
      future_immigrant: Avant l’immigration
      resident: Au Canada
      abroad: À l’étranger
      nl: Terre-Neuve-et-Labrador
      pe: Île-du-Prince-Édouard
      ns: Nouvelle-Écosse
      nb: Nouveau-Brunswick
      qc: Québec
      mb: Manitoba
      sk: Saskatchewan
      ab: Alberta
      bc: Colombie-Britannique
      yt: Yukon
      nt: Territoires du Nord-Ouest
      nu: Nunavut
      province.all: Canada
      quebec: Québec
      rest_of_canada: Reste du Canada
      too_young: Trop jeune
      compulsory: Obligatoire
      full_time: Temps plein
      part_time: Temps partiel
      dropped_out: Décrochage
      over: Terminée
      none: Aucune
      study.none: Aucunes
      plans.none: Aucun
      credential.none: Aucun
      absent: Interruption
      apprentice: Apprentissage
      trade: Métier
      bachelor: Baccalauréat
      master: Maîtrise
      doctorate: Doctorat
      drop_out: Abandonner
      complete: Terminer
      child: Enfance
      student: Études
      career: Carrière
      retired: Retraite
      not_employed: Sans emploi
      employee: Emploi salarié
      self_employed: Travail autonome
      mild: Légère
      moderate: Modérée
      severe: Grave
      institution: En établissement
      low: Faible
      medium: Moyen
      high: Élevé
      private: Privé
      public: Public
      never: Jamais participant
      active: Participant actif
      inactive: Inactif
      deferred: Rente différée
      terminated: Participation terminée
      in_pay: Rente en service
      survivor: Survivant
      level: Selon le niveau
      without: Sans
      oas: Sécurité de la vieillesse
      gis: Supplément de revenu garanti
      allowance: Allocation
      cpp_qpp: RPC/RRQ
      child_benefit: Prestation pour enfants
      family_allowance: Allocation familiale
      ei: Assurance-emploi
      employer_plans: Régimes d’employeur
      federal_tax: Impôt fédéral
      provincial_tax: Impôt provincial
      parental_benefits: Prestations parentales
      rrsp: REER
      tax_credits: Crédits d’impôt
      'on': Ontario
    linked_from:
      mother: Enfant
      father: Enfant
      partner: Conjoint
      former_partner: Ex-conjoint
      lives_with: Enfant à la maison
      conceived_with: Mère de l’enfant attendu
    events:
      births.immigration: Immigration
      births.citizenship: Citoyenneté
      cpp_disability.claim: Demande de rente d’invalidité
      cpp_disability.end: Fin de la rente d’invalidité
      cpp_survivors.forfeit: Perte de la rente de survivant
      cpp.birthday: Décision sur la rente du RPC/RRQ
      jobs.new_stage: Nouvelle étape de la vie active
      jobs.change: Changement de travail
      schooling.graduation: Diplôme d’études secondaires
      schooling.calendar: Nouvelle étape scolaire
      schooling.change_of_attendance: Changement de fréquentation scolaire
      schooling.drop_out: Décrochage scolaire
      allowance.coming_of_age: Âge de l’Allocation atteint
      oas.coming_of_age: Âge de la SV atteint
      bequests.inheritance: Héritage
      careers.apprenticeship: Début d’un apprentissage
      careers.back_on_payroll: Du travail autonome au salariat
      careers.closure: Fermeture d’entreprise
      careers.going_solo: Du salariat au travail autonome
      careers.hiring: Embauche
      careers.job_change: Changement d’emploi
      careers.job_loss: Fin d’emploi
      careers.start_up: Création d’entreprise
      disability.admission: Entrée en établissement
      disability.recovery: Atténuation de l’incapacité
      disability.worsening: Début ou aggravation de l’incapacité
      earnings.anniversary: Révision salariale annuelle
      emigration.emigration: Émigration
      emigration.homecoming: Retour au Canada
      fertility.birth: Accouchement
      fertility.conception: Conception
      fiscal_year.closing: Clôture des revenus de l’année
      fiscal_year.assessment: Calcul des impôts
      fiscal_year.settlement: Épargne et consommation de l’année
      leaving_home.departure: Départ du foyer parental
      mortality.death: Décès
      moves.move: Migration interprovinciale
      parental_leave.plan: Planification du congé parental
      parental_leave.start: Début du congé parental
      parental_leave.end: Fin du congé parental
      post_secondary.enrolment: Inscription aux études postsecondaires
      post_secondary.end_of_stretch: Fin d’une période d’études
      retirement.retirement: Départ à la retraite
      separations.break_up: Rupture de l’union libre
      separations.separation: Séparation
      separations.divorce: Divorce
      student_work.change: Début ou fin d’un emploi étudiant
      student_work.summer: Saison des emplois d’été
      student_work.autumn: Rentrée des classes
      unions.cohabitation: Début d’une union libre
      unions.marriage: Mariage
      unions.wedding: Mariage avec son conjoint de fait
      utility.birthday: Évolution annuelle de la santé
      widowhood.unseen_death: Décès d’un conjoint non simulé
      employer_plans.pension_start: Début de la rente d’employeur
      families.lost_from_view: Fin du suivi
      housing.new_household: Nouveau ménage
      health_and_work.leaving: Effet de l’incapacité
      health_and_work.finding: Effet de l’incapacité
      health_and_work.retiring: Effet de l’incapacité
      health_and_mortality.aligned_risk: Effet de la santé
      work_and_family.postponement: Effet du travail
      work_and_family.strain: Effet du travail
      work_and_family.prospects: Effet du travail
    modules:
      economy: Économie
      fiscal_year: Exercice financier
      accounts: Comptes
      oas: Sécurité de la vieillesse
      gis: Supplément de revenu garanti
      allowance: Allocation
      bequests: Legs
      births: Naissances et immigration
      schooling: Scolarité primaire et secondaire
      jobs: Emplois
      careers: Carrières
      child_benefits: Prestations pour enfants
      earnings: Gains
      child_care: Garde d’enfants
      families: Familles
      fertility: Fécondité
      vital_statistics: Statistiques de l’état civil
      cohort_sizes: Taille des cohortes
      cpp: RPC/RRQ
      cpp_disability: Rentes d’invalidité du RPC/RRQ
      cpp_survivors: Rentes de survivant du RPC/RRQ
      disability: Incapacité
      ei: Assurance-emploi
      emigration: Émigration
      markets: Marchés
      employer_plans: Régimes d’employeur
      federal_tax: Impôt fédéral
      mortality: Mortalité
      health_and_mortality: Santé et mortalité
      retirement: Retraite
      health_and_work: Santé et travail
      healthy_years: Années en santé
      hours: Heures de travail
      housing: Logement
      incomes: Revenus
      leaving_home: Départ du foyer parental
      lifetimes: Bilans à vie
      longevity: Longévité
      low_income: Faible revenu
      matching: Choix du conjoint
      moves: Migration interprovinciale
      parental_leave: Congé parental
      parental_benefits: Prestations parentales
      post_secondary: Études postsecondaires
      programmes: Programmes
      provincial_tax: Impôt provincial
      rrsp: REER
      saving: Épargne
      unions: Unions
      separations: Séparations
      student_loans: Prêts étudiants
      student_work: Travail étudiant
      tax_credits: Crédits d’impôt
      utility: Indice de l’état de santé
      widowhood: Veuvage
      work_and_family: Travail et famille
    targets:
      bequests.balance: Héritages et successions
      births.total_population: Population totale
      births.age_groups: Population par groupe d’âge
      births.projected_population: Population projetée
      births.projected_age_groups: Groupes d’âge projetés
      births.large_provinces: Population des grandes provinces
      schooling.secondary_by_cohort: Diplômes du secondaire par cohorte
      schooling.secondary_at_30_34: Diplômes du secondaire de 30 à 34 ans
      jobs.employment_by_period: Emploi par période
      jobs.employment: Emploi par année
      jobs.employment_in_2020: Emploi en 2020
      jobs.young_workers: Jeunes travailleurs
      careers.new_jobs: Nouveaux emplois
      careers.ended_jobs: Emplois terminés
      earnings.weekly_pay: Rémunération hebdomadaire
      vital_statistics.fertility_by_period: Fécondité par période
      vital_statistics.total_fertility: Indice synthétique de fécondité
      vital_statistics.childless: Infécondité
      vital_statistics.childless_all_cohorts: Infécondité de toutes les cohortes
      vital_statistics.second_children: Deuxièmes enfants
      vital_statistics.third_children: Troisièmes enfants
      vital_statistics.family_size_in_the_1880s: Taille des familles des années 1880
      vital_statistics.first_births: Premières naissances
      vital_statistics.births_outside_marriage: Naissances hors mariage
      vital_statistics.deaths: Décès
      disability.in_2006: Incapacité en 2006
      disability.in_2001: Incapacité en 2001
      disability.institutions: Vie en établissement
      emigration.emigrants: Émigrants
      mortality.mean_education_risk: Risque moyen de décès selon la scolarité
      mortality.mean_marital_risk: Risque moyen de décès selon l’état matrimonial
      health_and_mortality.mean_risk: Risque moyen de décès selon la santé
      retirement.employment_from_65: Emploi dès 65 ans
      healthy_years.health_adjusted: Espérance de vie ajustée selon la santé
      housing.ownership_by_age: Propriété selon l’âge
      housing.ownership_from_55: Propriété dès 55 ans
      housing.ownership_under_45: Propriété avant 45 ans
      housing.ownership_in_all: Propriété à tous les âges
      incomes.median_by_period: Revenu médian par période
      incomes.median_under_65: Revenu médian avant 65 ans
      incomes.median_after_2015: Revenu médian après 2015
      incomes.median_from_65: Revenu médian dès 65 ans
      incomes.peak_in_1970: Âge du sommet des gains en 1970
      incomes.peak_in_1995: Âge du sommet des gains en 1995
      longevity.life_expectancy_at_birth: Espérance de vie à la naissance
      longevity.life_expectancy_at_65: Espérance de vie à 65 ans
      longevity.education_gap: Écart d’espérance de vie selon la scolarité
      longevity.education_and_couple_gap: Écart d’espérance de vie selon la scolarité et le couple
      moves.moves: Migration interprovinciale
      moves.provinces_in_1951: Provinces en 1951
      moves.province_growth: Croissance des provinces
      post_secondary.going_on_by_cohort: Études postsecondaires par cohorte
      post_secondary.degrees_by_cohort: Grades par cohorte
      post_secondary.post_secondary_at_30_34: Diplômes postsecondaires de 30 à 34 ans
      post_secondary.degrees_of_1926: Grades de la cohorte de 1926
      post_secondary.degrees_of_1976: Grades de la cohorte de 1976
      post_secondary.students: Étudiants
      saving.saving_nothing: Personnes sans épargne
      unions.marriages: Mariages
      unions.common_law: Couples en union libre
      unions.age_at_first_marriage: Âge au premier mariage
      unions.marital_status: État matrimonial
      separations.divorces: Divorces
      utility.mean_shortfall: Écart moyen à la pleine santé
