"""A model of Canadians' lives, from the 1872 birth cohort to the year 2100.

`MODEL` lists its modules, which cover demography, education, work, health, taxes, pensions and
wealth. A case is one dominant person, whom the tables count, with their partners and children.

The model follows the published design of LifePaths. It is not Statistics Canada's model, and has
none of its parameters.
"""

from pathlib import Path

from eventsim import Model

from .births import Births
from .cohort_sizes import CohortSizes
from .emigration import Emigration
from .families import Families
from .fertility import Fertility
from .health.disability import Disability
from .health.expectancy import HealthyYears
from .health.health_and_mortality import HealthAndMortality
from .health.health_and_work import HealthAndWork
from .health.states import DisabilityLevel, WithHealth
from .health.utility import Utility
from .leaving_home import LeavingHome
from .longevity import Longevity
from .matching import Matching
from .money.accounts import Accounts
from .money.bequests import Bequests
from .money.economy import Economy
from .money.fiscal_year import FiscalStep, FiscalYear, books
from .money.housing import Housing
from .money.incomes import Incomes
from .money.lifetimes import Lifetimes
from .money.low_income import LowIncome
from .money.markets import Markets
from .money.programmes import Programmes, programme
from .money.saving import Saving
from .money.states import Holder, Levy, Source
from .money.student_loans import StudentLoans
from .mortality import Mortality
from .moves import Moves
from .pensions.allowance import Allowance
from .pensions.cpp import Contributor, Cpp
from .pensions.cpp_disability import CppDisability
from .pensions.cpp_rules import Plan
from .pensions.cpp_survivors import CppSurvivors
from .pensions.employer_plans import EmployerPlans
from .pensions.gis import Gis, Spouse
from .pensions.oas import Oas
from .pensions.rrsp import Rrsp
from .post_secondary import PostSecondary
from .schooling import Schooling
from .separations import Separations
from .states import (
    Birthplace,
    Canadian,
    Childbearing,
    Education,
    FamilyType,
    Legal,
    MaritalStatus,
    Province,
    Relative,
    Residence,
    Resident,
    School,
    Student,
    Study,
)
from .taxes.child_benefits import ChildBenefits
from .taxes.child_care import ChildCare
from .taxes.ei import Ei, Region
from .taxes.federal_tax import FederalTax
from .taxes.parental_benefits import ParentalBenefits
from .taxes.provincial_tax import ProvincialTax
from .taxes.tax_credits import TaxCredits
from .unions import Unions
from .vital_statistics import VitalStatistics
from .widowhood import Widowhood
from .work.careers import Careers
from .work.earnings import Earner, Earnings
from .work.hours import Hours
from .work.hours_response import HoursResponse
from .work.jobs import Jobs
from .work.parental_leave import ParentalLeave
from .work.retirement import Retirement
from .work.states import Stage, Work, Worker
from .work.student_work import StudentWork
from .work.work_and_family import WorkAndFamily

__all__ = [
    "MODEL",
    "Accounts",
    "Allowance",
    "Bequests",
    "Birthplace",
    "Births",
    "Canadian",
    "Careers",
    "ChildBenefits",
    "ChildCare",
    "Childbearing",
    "CohortSizes",
    "Contributor",
    "Cpp",
    "CppDisability",
    "CppSurvivors",
    "Disability",
    "DisabilityLevel",
    "Earner",
    "Earnings",
    "Economy",
    "Education",
    "Ei",
    "Emigration",
    "EmployerPlans",
    "Families",
    "FamilyType",
    "FederalTax",
    "Fertility",
    "FiscalStep",
    "FiscalYear",
    "Gis",
    "HealthAndMortality",
    "HealthAndWork",
    "HealthyYears",
    "Holder",
    "Hours",
    "HoursResponse",
    "Housing",
    "Incomes",
    "Jobs",
    "LeavingHome",
    "Legal",
    "Levy",
    "Lifetimes",
    "Longevity",
    "LowIncome",
    "MaritalStatus",
    "Markets",
    "Matching",
    "Mortality",
    "Moves",
    "Oas",
    "ParentalBenefits",
    "ParentalLeave",
    "Plan",
    "PostSecondary",
    "Programmes",
    "Province",
    "ProvincialTax",
    "Region",
    "Relative",
    "Residence",
    "Resident",
    "Retirement",
    "Rrsp",
    "Saving",
    "School",
    "Schooling",
    "Separations",
    "Source",
    "Spouse",
    "Stage",
    "Student",
    "StudentLoans",
    "StudentWork",
    "Study",
    "TaxCredits",
    "Unions",
    "Utility",
    "VitalStatistics",
    "Widowhood",
    "WithHealth",
    "Work",
    "WorkAndFamily",
    "Worker",
    "books",
    "programme",
]

MODEL = Model(
    "Canadians from the 1872 cohort to 2100: families, work, health, taxes, pensions and wealth.",
    [
        *(Births, Mortality, Emigration, Moves, CohortSizes, VitalStatistics, Longevity),
        *(Families, Matching, Unions, Separations, Widowhood, Fertility, LeavingHome),
        *(Schooling, PostSecondary),
        *(Jobs, StudentWork, Careers, ParentalLeave, Retirement, WorkAndFamily),
        *(Disability, Utility, HealthAndMortality, HealthAndWork, HealthyYears),
        *(Economy, Markets, FiscalYear, Accounts, Earnings, Hours),
        *(FederalTax, ProvincialTax, TaxCredits, ChildBenefits, ChildCare, Ei, ParentalBenefits),
        *(Oas, Gis, Allowance, Cpp, CppSurvivors, CppDisability, EmployerPlans, Rrsp),
        *(Housing, Saving, StudentLoans, Bequests),
        *(Programmes, Incomes, LowIncome, Lifetimes),
    ],
    display=sorted((Path(__file__).parent / "display").glob("*.yaml")),
)
"""The model `canada`: its default modules, and the labels and layout of its report."""
