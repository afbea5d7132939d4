"""A small model with state, a link, a draw and each kind of table. Its figures are made up."""

import eventsim as es


class Habit(es.Categories):
    NEVER, CURRENT, FORMER = range(3)


class Smoker(es.Person):
    habit: Habit = Habit.NEVER
    mother = es.Link()
    children = es.Inverse(mother)
    spell = es.Spell(lambda p: p.habit)
    years_smoked = es.Total(lambda p: p.habit == Habit.CURRENT)


class Smoking(es.Module):
    death_rate = es.Hazard(by=[es.Sex], over=[es.AGE], after="hold")
    start_rate = es.Hazard(over=[es.AGE])
    risk = es.Parameter(by=[Habit])
    scale = es.Number(20)

    @es.starts
    def enter(self, p: Smoker) -> None:
        if not p.dominant:
            p.sex = es.draw.sex()

    @es.event
    def change(self, p: Smoker) -> es.Wait:
        if p.habit == Habit.CURRENT:
            return es.weibull(p.spell, 1.5, self.scale)
        return self.start_rate if p.habit == Habit.NEVER else es.never()

    @change.happens
    def move_on(self, p: Smoker) -> None:
        p.habit = Habit(p.habit + 1)

    @es.event
    def birth(self, p: Smoker) -> es.Wait:
        return es.constant(0.1) if p.dominant and 20 <= p.age < 35 else es.never()

    @birth.happens
    def add_child(self, p: Smoker) -> None:
        p.create().mother = p

    @es.event(fatal=True)
    def death(self, p: Smoker) -> es.Wait:
        return self.death_rate[p.sex] * self.risk[p.habit]

    lives = es.Table(
        es.By(es.Person.sex, margin=True),
        age_at_death=es.Mean(es.Events(death, value=es.Person.age)),
        years_smoked=es.Mean(es.Events(es.EXIT, value=Smoker.years_smoked)),
    )

    @es.derived_table
    def gap(self, tables):
        return tables["lives"] - tables["lives"].loc["all"]
