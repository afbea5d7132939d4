"""The sex of each person who is born into the cohort."""

from eventsim import Module, Person, Sex, Shares, starts


class Births(Module):
    """The draw of each person's sex at birth."""

    sex = Shares(
        Sex,
        default={"female": 1, "male": 1},
        doc="Shares of girls and boys among births.",
        unit="share",
        source="Equal numbers, so that both life tables are equally precise",
        basis="assumed",
    )

    @starts
    def draw_sex(self, p: Person) -> None:
        if p.dominant:
            p.sex = self.sex.draw()
