"""The onset of the seven diseases of `compas`, and the remission of three of them."""

from __future__ import annotations

from eventsim import (
    Categories,
    Cloglog,
    Logit,
    Module,
    Needs,
    Parameter,
    Person,
    Spline,
    Terms,
    Wait,
    event,
    follows,
    never,
)

from .states import Disease, Patient
from .terms import AT_ENROLMENT, BACKGROUND, DISEASES, RISK_FACTORS
from .timing import INTERVAL, Timing, at_enrolment

_SURVEY_CHANGED = 2002
_TERMS: Terms = {
    "age": Spline(Person.age, [45, 50, 60, 85]),
    **BACKGROUND,
    **RISK_FACTORS,
    **{name: DISEASES[name] for name in ("diabetes", "hypertension", "cancer", "heart_disease")},
}


class Remitting(Categories):
    """The three diseases that can remit."""

    CANCER, HEART_DISEASE, STROKE = range(3)


class Diseases(Module):
    """Onset of diabetes, hypertension, cancer, heart disease, stroke, lung disease and dementia,
    and remission of cancer, heart disease and stroke.
    """

    defaults = "data/diseases.yaml"
    timing = Needs(Timing)
    initial = Logit(
        {**AT_ENROLMENT, **_TERMS},
        by=[Disease],
        unit="log odds",
        doc="Logit coefficients for already having each disease on entry to the health model.",
    )
    onset = Cloglog(
        {**_TERMS, "from_2002": lambda p: p.time >= _SURVEY_CHANGED},
        by=[Disease],
        years=INTERVAL,
        unit="log hazard",
        doc="Complementary log-log coefficients for the onset of each disease within two years.",
    )
    remission = Cloglog(
        _TERMS,
        by=[Remitting],
        years=INTERVAL,
        unit="log hazard",
        doc="Complementary log-log coefficients for the remission of cancer, heart disease or "
        "stroke within two years.",
    )
    onset_level = Parameter(
        by=[Disease],
        minimum=0,
        unit="ratio",
        doc="Factor on the hazard of onset of each disease: 0.8 lowers it by 20%.",
    )

    @at_enrolment(priority=3)
    def start(self, p: Patient) -> None:
        if p.followed:
            for disease in Disease:
                p.set_disease(disease, self.initial[disease].draw(p))

    def _onset(self, p: Patient, disease: Disease, present: bool) -> Wait:
        if present or p.switching[disease] or not p.followed:
            return never()
        return self.timing.hazard(self.onset[disease], p) * self.onset_level[disease]

    def _remission(self, p: Patient, disease: Disease, kind: Remitting, present: bool) -> Wait:
        if not present or p.switching[disease]:
            return never()
        return self.timing.hazard(self.remission[kind], p)

    def _switch(self, p: Patient, disease: Disease) -> None:
        if self.timing.stepped:
            p.switching[disease] = True
        else:
            p.set_disease(disease, not p.has(disease))

    @follows(Timing.review, priority=1)
    def take_step(self, p: Patient) -> None:
        for disease in Disease:
            if p.switching[disease]:
                p.set_disease(disease, not p.has(disease))
                p.switching[disease] = False

    @event
    def diabetes_onset(self, p: Patient) -> Wait:
        """A person develops diabetes. In stepped mode, the state changes at the next review."""
        return self._onset(p, Disease.DIABETES, p.diabetes)

    @diabetes_onset.happens
    def switch_diabetes(self, p: Patient) -> None:
        self._switch(p, Disease.DIABETES)

    @event
    def hypertension_onset(self, p: Patient) -> Wait:
        """A person develops hypertension. In stepped mode, the state changes at the next review."""
        return self._onset(p, Disease.HYPERTENSION, p.hypertension)

    @hypertension_onset.happens
    def switch_hypertension(self, p: Patient) -> None:
        self._switch(p, Disease.HYPERTENSION)

    @event
    def cancer_onset(self, p: Patient) -> Wait:
        """A person develops cancer. In stepped mode, the state changes at the next review."""
        return self._onset(p, Disease.CANCER, p.cancer)

    @event
    def cancer_remission(self, p: Patient) -> Wait:
        """A person's cancer remits. In stepped mode, the state changes at the next review."""
        return self._remission(p, Disease.CANCER, Remitting.CANCER, p.cancer)

    @cancer_onset.happens
    @cancer_remission.happens
    def switch_cancer(self, p: Patient) -> None:
        self._switch(p, Disease.CANCER)

    @event
    def heart_disease_onset(self, p: Patient) -> Wait:
        """A person develops heart disease. In stepped mode, it starts at the next review."""
        return self._onset(p, Disease.HEART_DISEASE, p.heart_disease)

    @event
    def heart_disease_remission(self, p: Patient) -> Wait:
        """A person's heart disease remits. In stepped mode, it ends at the next review."""
        return self._remission(p, Disease.HEART_DISEASE, Remitting.HEART_DISEASE, p.heart_disease)

    @heart_disease_onset.happens
    @heart_disease_remission.happens
    def switch_heart_disease(self, p: Patient) -> None:
        self._switch(p, Disease.HEART_DISEASE)

    @event
    def stroke_onset(self, p: Patient) -> Wait:
        """A person has a stroke. In stepped mode, the state changes at the next review."""
        return self._onset(p, Disease.STROKE, p.stroke)

    @event
    def stroke_remission(self, p: Patient) -> Wait:
        """A person recovers from a stroke. In stepped mode, this waits for the next review."""
        return self._remission(p, Disease.STROKE, Remitting.STROKE, p.stroke)

    @stroke_onset.happens
    @stroke_remission.happens
    def switch_stroke(self, p: Patient) -> None:
        self._switch(p, Disease.STROKE)

    @event
    def lung_disease_onset(self, p: Patient) -> Wait:
        """A person develops lung disease. In stepped mode, the state changes at the next review."""
        return self._onset(p, Disease.LUNG_DISEASE, p.lung_disease)

    @lung_disease_onset.happens
    def switch_lung_disease(self, p: Patient) -> None:
        self._switch(p, Disease.LUNG_DISEASE)

    @event
    def dementia_onset(self, p: Patient) -> Wait:
        """A person develops dementia. In stepped mode, the state changes at the next review."""
        return self._onset(p, Disease.DEMENTIA, p.dementia)

    @dementia_onset.happens
    def switch_dementia(self, p: Patient) -> None:
        self._switch(p, Disease.DEMENTIA)
