"""A person's states of residence, education and family, which the modules of `canada` share.

If the module that sets a state is removed, the state keeps its default. Dates are years with a
fraction, such as 2022.5.
"""

from __future__ import annotations

import math

from eventsim import Array, Axis, Categories, Inverse, Link, Person, Sex, derived

from ..common.education import Educated
from ..common.education import Education as Education

COHORT, CHILD_AGE = Axis("cohort"), Axis("child_age")
YEARS_TO_CITIZENSHIP = 3


class Province(Categories):
    """The ten provinces from east to west, then the three territories, by postal abbreviation."""

    NL, PE, NS, NB, QC, ON, MB, SK, AB, BC, YT, NT, NU = range(13)


class Whereabouts(Categories):
    """The provinces, in the order of `Province`, and then anywhere else."""

    NL, PE, NS, NB, QC, ON, MB, SK, AB, BC, YT, NT, NU, ABROAD = range(14)


class Residence(Categories):
    """Whether a person has yet to immigrate, lives in Canada, or lives abroad."""

    FUTURE_IMMIGRANT, RESIDENT, ABROAD = range(3)


class Birthplace(Categories):
    """Where a person was born: in Quebec, in the rest of Canada, or abroad."""

    QUEBEC, REST_OF_CANADA, ABROAD = range(3)


class Resident(Person):
    """A person with the states of migration: birthplace, residence and citizenship."""

    residence: Residence = Residence.RESIDENT
    """Whether the person has yet to immigrate, lives in Canada, or lives abroad."""
    province: Province = Province.ON
    """The province or territory where the person lives, last lived, or will land."""
    born_abroad: bool = False
    """Whether the person was born outside Canada."""
    birth_province: Province = Province.ON
    """The province of birth or, for someone born abroad, the province of landing."""
    arrives: float = math.inf
    """The date of immigration, past or future. Infinite for someone who does not immigrate."""
    citizen: bool = True
    """Whether the person is a Canadian citizen."""
    will_return: bool = False
    """Whether an emigrant means to return to Canada. Only citizens act on the intention."""

    @derived
    def resident(self) -> bool:
        """Whether the person lives in Canada."""
        return self.residence == Residence.RESIDENT

    @derived
    def lives_in(self) -> Whereabouts:
        """The province where a resident lives, or `abroad` before landing or after emigrating."""
        return Whereabouts(int(self.province)) if self.resident else Whereabouts.ABROAD

    @derived
    def birthplace(self) -> Birthplace:
        """Where the person was born: in Quebec, in the rest of Canada, or abroad."""
        if self.born_abroad:
            return Birthplace.ABROAD
        in_quebec = self.birth_province == Province.QC
        return Birthplace.QUEBEC if in_quebec else Birthplace.REST_OF_CANADA

    @property
    def cohort(self) -> int:
        """The person's calendar year of birth."""
        return math.floor(self.born)

    def settle_beside(self, other: Resident) -> None:
        """Move this person to the country and province where another person lives.

        A citizen who comes back to Canada keeps their date of immigration. Anyone else immigrates
        afresh.

        Args:
            other: The person to live beside, such as a partner or parent.
        """
        if other.resident and not self.resident and (not self.citizen or self.arrives > self.time):
            self.arrives = self.time if self.born_abroad else math.inf
        self.residence, self.province = other.residence, other.province


class School(Categories):
    """A person's status in elementary and secondary school.

    `FULL_TIME` and `PART_TIME` are attendance after compulsory school. `OVER` follows a diploma, or
    the 25th birthday.
    """

    TOO_YOUNG, COMPULSORY, FULL_TIME, PART_TIME, DROPPED_OUT, OVER = range(6)


class Study(Categories):
    """Attendance at a post-secondary programme. `ABSENT` is a break; apprentices work full time."""

    NONE, FULL_TIME, PART_TIME, ABSENT, APPRENTICE = range(5)


class Programme(Categories):
    """The kinds of post-secondary programme."""

    TRADE, COLLEGE, BACHELOR, MASTER, DOCTORATE = range(5)


class Credential(Categories):
    """A completed post-secondary programme: none, then the levels of `Programme` in order."""

    NONE, TRADE, COLLEGE, BACHELOR, MASTER, DOCTORATE = range(6)


class Intention(Categories):
    """What a person plans for a programme: not to take it, to drop out, or to complete it."""

    NONE, DROP_OUT, COMPLETE = range(3)


class Student(Educated):
    """A person with the states of secondary and post-secondary education."""

    aptitude: float = math.nan
    """Aptitude for schooling: a standard normal trait that partners and children partly share."""
    school: School = School.TOO_YOUNG
    """The person's status in elementary and secondary school, such as full time or dropped out."""
    grades_to_go: float = 0.0
    """Years of full-time secondary school that were still needed on the date `school_changed`."""
    school_changed: float = 0.0
    """The date of the latest change of attendance at secondary school."""
    study: Study = Study.NONE
    """Post-secondary attendance: none, full time, part time, absent or apprentice."""
    programme: Programme = Programme.TRADE
    """The current, latest or next planned post-secondary programme, from trade to doctorate."""
    field: int = 0
    """The field of the current or latest post-secondary programme, by its number in
    `post_secondary.fields`.
    """
    study_province: Province = Province.ON
    """The province of the current or latest post-secondary programme."""
    credential: Credential = Credential.NONE
    """The post-secondary programme that the person last completed, if any."""
    pathway: int = 0
    """The person's lifetime pathway of programmes, by its number in `post_secondary.pathways`."""
    plans = Array(len(Programme), Intention.NONE)
    """For each post-secondary programme, whether the person has yet to complete it, has yet to drop
    out of it, or neither.
    """
    years_to_go: float = 0.0
    """Years of full-time study left in the programme once the current spell of attendance ends."""
    next_study: Study = Study.NONE
    """The kind of post-secondary attendance that follows the current spell."""
    next_term: float = math.inf
    """The date when the next post-secondary programme starts, or this spell of study ends."""
    tuition: float = 0.0
    """All post-secondary tuition fees charged to the person so far, in dollars of 2020."""

    @derived
    def student(self) -> bool:
        """Whether the person is a full-time student, at school, college or university."""
        at_school = self.school in (School.COMPULSORY, School.FULL_TIME)
        return at_school or self.study == Study.FULL_TIME

    @property
    def enrolled(self) -> bool:
        """Whether the person is in education, full time or part time. Apprentices do not count."""
        return self.student or self.school == School.PART_TIME or self.study == Study.PART_TIME


class Legal(Categories):
    """Legal marital status, which takes no account of living common-law."""

    NEVER_MARRIED, MARRIED, SEPARATED, DIVORCED, WIDOWED = range(5)


class MaritalStatus(Categories):
    """Marital status as in the census: living common-law takes precedence over legal status."""

    SINGLE, MARRIED, SEPARATED, DIVORCED, WIDOWED, COMMON_LAW = range(6)


class Childbearing(Categories):
    """Whether a woman wants no more children, is waiting to conceive, or is pregnant."""

    FINISHED, WANTS_CHILD, PREGNANT = range(3)


class FamilyType(Categories):
    """A person's place in a family: partner, lone parent, single adult, or child at home."""

    MARRIED, COMMON_LAW, LONE_PARENT, SINGLE_MAN, SINGLE_WOMAN, CHILD_AT_HOME = range(6)


class Relative(Person):
    """A person with the states of family life: links to relatives, unions and childbearing."""

    kin: bool = False
    """Whether this is the case's dominant person or one of their descendants."""
    generation: int = 0
    """The generation in the case: 0 for the dominant person and partners, 1 for their children."""
    in_background: bool = False
    """Whether the person's work, health and money are left out of the simulation, since they cannot
    affect the dominant person.
    """
    partner = Link(mutual=True)
    """The spouse or common-law partner, if there is one who is simulated."""
    former_partner = Link()
    """The simulated partner from the person's most recently ended union."""
    meeting: float = math.nan
    """The date when someone who was created as a partner joined the case. NaN for anyone else."""
    mother = Link()
    """The person's mother, if she is simulated."""
    father = Link()
    """The person's father, if he is simulated."""
    lives_with = Link()
    """The simulated parent in whose care a child lives. Empty once the child leaves home."""
    dependants = Inverse(lives_with)
    """The simulated children who live in this person's care, not counting those in a partner's."""
    at_home: bool = True
    """Whether the person has yet to leave the parental home."""
    unseen_children_until: float = -math.inf
    """The date when the last of a woman's children who are not simulated leaves home."""

    legal: Legal = Legal.NEVER_MARRIED
    """Legal marital status: never married, married, separated, divorced or widowed."""
    cohabiting: bool = False
    """Whether the person lives in a common-law union."""
    unions: int = 0
    """The number of unions so far. A common-law union that becomes a marriage counts once."""
    union_began: float = math.nan
    """The date when the current or latest union began, as a marriage or common-law."""
    married_on: float = math.nan
    """The date of the person's latest marriage."""
    cohabited_first: bool = False
    """Whether the couple lived common-law before the person's latest marriage."""
    divorce_due: float = math.inf
    """The date when a separated person's divorce takes effect. Infinite if there is to be none."""

    childbearing: Childbearing = Childbearing.FINISHED
    """Whether a woman wants no more children, is waiting to conceive, or is pregnant."""
    parity: int = 0
    """The number of children that a woman has borne so far. Always 0 for men."""
    last_birth: float = -math.inf
    """The date of birth of a woman's latest child, or of a man's latest simulated child."""
    birth_due: float = math.inf
    """The due date of the current or latest pregnancy."""
    conceived_with = Link()
    """The woman's simulated partner when her current or latest pregnancy began."""
    babies: int = 0
    """The number of babies in the current or latest pregnancy: 1, or 2 for twins."""

    @derived
    def in_couple(self) -> bool:
        """Whether the person is married (and not separated) or living common-law."""
        return self.cohabiting or self.legal == Legal.MARRIED

    @derived
    def marital_status(self) -> MaritalStatus:
        """Marital status as in the census: living common-law takes precedence over legal status."""
        return MaritalStatus.COMMON_LAW if self.cohabiting else MaritalStatus(int(self.legal))

    @property
    def pregnant(self) -> bool:
        """Whether the person is pregnant."""
        return self.childbearing == Childbearing.PREGNANT

    @property
    def has_dependants(self) -> bool:
        """Whether any child, simulated or not, lives in this person's own care."""
        return len(self.dependants) > 0 or self.time < self.unseen_children_until

    @derived
    def children_at_home(self) -> int:
        """The number of simulated children who live with the person or with their partner.

        Each child is among the `dependants` of only one parent, usually the mother.
        """
        return len(self.dependants) + (0 if self.partner is None else len(self.partner.dependants))

    @derived
    def family_type(self) -> FamilyType:
        """The person's place in a family: partner, lone parent, single adult, or child at home."""
        if self.in_couple:
            return FamilyType.COMMON_LAW if self.cohabiting else FamilyType.MARRIED
        if self.has_dependants:
            return FamilyType.LONE_PARENT
        if self.at_home:
            return FamilyType.CHILD_AT_HOME
        return FamilyType.SINGLE_MAN if self.sex == Sex.MALE else FamilyType.SINGLE_WOMAN


def speaks_for_couple(p: Relative) -> bool:
    """Whether a couple's joint events happen to this person, and not to their partner."""
    return p.kin or p.partner is None


class Canadian(Resident, Student, Relative):
    """A person with all the demographic states: residence, education and family."""

    @property
    def heads_household(self) -> bool:
        """Whether the person migrates by their own hazards. A partner and dependent children follow
        the head of their household.
        """
        return self.lives_with is None and (self.kin or self.partner is None)

    def bring_family(self) -> None:
        """Move the person's partner and dependent children to where the person lives."""
        self._bring_children()
        if self.partner is not None:
            self.partner.settle_beside(self)
            self.partner._bring_children()

    def _bring_children(self) -> None:
        for child in self.dependants:
            child.settle_beside(self)
            for grandchild in child.dependants:
                grandchild.settle_beside(self)
