"""What the modules of `canada` know about a person. A state rests if its module is removed."""

from __future__ import annotations

import math

from eventsim import Array, Axis, Categories, Inverse, Link, Person, Sex, derived

from ..common.education import Educated
from ..common.education import Education as Education

COHORT, CHILD_AGE = Axis("cohort"), Axis("child_age")
YEARS_TO_CITIZENSHIP = 3


class Province(Categories):
    NL, PE, NS, NB, QC, ON, MB, SK, AB, BC, YT, NT, NU = range(13)


class Whereabouts(Categories):
    """The provinces, in the order of `Province`, and then anywhere else."""

    NL, PE, NS, NB, QC, ON, MB, SK, AB, BC, YT, NT, NU, ABROAD = range(14)


class Residence(Categories):
    FUTURE_IMMIGRANT, RESIDENT, ABROAD = range(3)


class Birthplace(Categories):
    QUEBEC, REST_OF_CANADA, ABROAD = range(3)


class Resident(Person):
    residence: Residence = Residence.RESIDENT
    province: Province = Province.ON
    """Where they live, last lived, or will land."""
    born_abroad: bool = False
    birth_province: Province = Province.ON
    """For someone who was born abroad, where they land."""
    arrives: float = math.inf
    """The date of immigration."""
    citizen: bool = True
    will_return: bool = False

    @derived
    def resident(self) -> bool:
        return self.residence == Residence.RESIDENT

    @derived
    def lives_in(self) -> Whereabouts:
        """Their province while they are a resident. Before landing or after leaving, abroad."""
        return Whereabouts(int(self.province)) if self.resident else Whereabouts.ABROAD

    @derived
    def birthplace(self) -> Birthplace:
        if self.born_abroad:
            return Birthplace.ABROAD
        in_quebec = self.birth_province == Province.QC
        return Birthplace.QUEBEC if in_quebec else Birthplace.REST_OF_CANADA

    @property
    def cohort(self) -> int:
        """The year of birth."""
        return math.floor(self.born)

    def settle_beside(self, other: Resident) -> None:
        """Go and live where another person does. Only citizens return: others immigrate afresh."""
        if other.resident and not self.resident and (not self.citizen or self.arrives > self.time):
            self.arrives = self.time if self.born_abroad else math.inf
        self.residence, self.province = other.residence, other.province


class School(Categories):
    TOO_YOUNG, COMPULSORY, FULL_TIME, PART_TIME, DROPPED_OUT, OVER = range(6)


class Study(Categories):
    """Attendance at a post-secondary programme. Apprentices work full time."""

    NONE, FULL_TIME, PART_TIME, ABSENT, APPRENTICE = range(5)


class Programme(Categories):
    TRADE, COLLEGE, BACHELOR, MASTER, DOCTORATE = range(5)


class Credential(Categories):
    """The programmes, in the order of `Programme`, after none."""

    NONE, TRADE, COLLEGE, BACHELOR, MASTER, DOCTORATE = range(6)


class Intention(Categories):
    NONE, DROP_OUT, COMPLETE = range(3)


class Student(Educated):
    aptitude: float = math.nan
    """A standard normal bent for schooling, which partners and children partly share."""
    school: School = School.TOO_YOUNG
    grades_to_go: float = 0.0
    """Years of full-time secondary school that were still needed at `school_changed`."""
    school_changed: float = 0.0
    study: Study = Study.NONE
    programme: Programme = Programme.TRADE
    """The current or latest programme, as are `field` and `study_province`."""
    field: int = 0
    study_province: Province = Province.ON
    credential: Credential = Credential.NONE
    """The post-secondary programme that they last completed."""
    pathway: int = 0
    plans = Array(len(Programme), Intention.NONE)
    """For each programme, what is still to come."""
    years_to_go: float = 0.0
    next_study: Study = Study.NONE
    next_term: float = math.inf
    tuition: float = 0.0
    """All that has been charged so far, in dollars of 2020."""

    @derived
    def student(self) -> bool:
        """Whether they are in full-time education."""
        at_school = self.school in (School.COMPULSORY, School.FULL_TIME)
        return at_school or self.study == Study.FULL_TIME

    @property
    def enrolled(self) -> bool:
        """Whether they are in any, full time or part time."""
        return self.student or self.school == School.PART_TIME or self.study == Study.PART_TIME


class Legal(Categories):
    NEVER_MARRIED, MARRIED, SEPARATED, DIVORCED, WIDOWED = range(5)


class MaritalStatus(Categories):
    """As in the census, living common-law comes before the legal status."""

    SINGLE, MARRIED, SEPARATED, DIVORCED, WIDOWED, COMMON_LAW = range(6)


class Childbearing(Categories):
    FINISHED, WANTS_CHILD, PREGNANT = range(3)


class FamilyType(Categories):
    MARRIED, COMMON_LAW, LONE_PARENT, SINGLE_MAN, SINGLE_WOMAN, CHILD_AT_HOME = range(6)


class Relative(Person):
    kin: bool = False
    """Whether this is the dominant person or one of their descendants."""
    generation: int = 0
    in_background: bool = False
    """Whether their work and money are left out, since they cannot affect the dominant person."""
    partner = Link(mutual=True)
    """Empty in a union whose other partner is not simulated."""
    former_partner = Link()
    meeting: float = math.nan
    """When someone who was created as a partner joined the case."""
    mother = Link()
    father = Link()
    lives_with = Link()
    dependants = Inverse(lives_with)
    at_home: bool = True
    unseen_children_until: float = -math.inf
    """When the last child who is not simulated will have left home."""

    legal: Legal = Legal.NEVER_MARRIED
    cohabiting: bool = False
    unions: int = 0
    union_began: float = math.nan
    married_on: float = math.nan
    """The date of the latest marriage."""
    cohabited_first: bool = False
    divorce_due: float = math.inf

    childbearing: Childbearing = Childbearing.FINISHED
    parity: int = 0
    """A woman's children so far. It stays 0 for men."""
    last_birth: float = -math.inf
    """The birth of a woman's latest child, or a man's latest simulated one."""
    birth_due: float = math.inf
    conceived_with = Link()
    babies: int = 0
    """How many the current or latest pregnancy brings."""

    @derived
    def in_couple(self) -> bool:
        return self.cohabiting or self.legal == Legal.MARRIED

    @derived
    def marital_status(self) -> MaritalStatus:
        return MaritalStatus.COMMON_LAW if self.cohabiting else MaritalStatus(int(self.legal))

    @property
    def pregnant(self) -> bool:
        return self.childbearing == Childbearing.PREGNANT

    @property
    def has_dependants(self) -> bool:
        return len(self.dependants) > 0 or self.time < self.unseen_children_until

    @derived
    def children_at_home(self) -> int:
        """The simulated children who live with them or their partner.

        Each child is among the `dependants` of only one parent, usually the mother.
        """
        return len(self.dependants) + (0 if self.partner is None else len(self.partner.dependants))

    @derived
    def family_type(self) -> FamilyType:
        if self.in_couple:
            return FamilyType.COMMON_LAW if self.cohabiting else FamilyType.MARRIED
        if self.has_dependants:
            return FamilyType.LONE_PARENT
        if self.at_home:
            return FamilyType.CHILD_AT_HOME
        return FamilyType.SINGLE_MAN if self.sex == Sex.MALE else FamilyType.SINGLE_WOMAN


def speaks_for_couple(p: Relative) -> bool:
    """A couple's events happen to the one for whom the other was created."""
    return p.kin or p.partner is None


class Canadian(Resident, Student, Relative):
    @property
    def heads_household(self) -> bool:
        """Whether their own hazards move them. The rest of a family follows."""
        return self.lives_with is None and (self.kin or self.partner is None)

    def bring_family(self) -> None:
        self._bring_children()
        if self.partner is not None:
            self.partner.settle_beside(self)
            self.partner._bring_children()

    def _bring_children(self) -> None:
        for child in self.dependants:
            child.settle_beside(self)
            for grandchild in child.dependants:
                grandchild.settle_beside(self)
