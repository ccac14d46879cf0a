"""The resources that the solve of a plate or a pot needs."""

from potherm.foam.resources import MOST_TASKS, Needs, seconds_for, tasks_for
from potherm.meshing.plate.layout import plate_layout
from potherm.study.case import PlateCase
from potherm.study.model import Study
from potherm.study.pot import Pot
from potherm.study.search import Solver

_USUAL_ITERATIONS = 400  # of an axisymmetric plate on the standard mesh; most need far fewer
_POT_ITERATIONS_PER_SECOND = 4  # a time step of half a second, with two pressure correctors


def plate_needs(case: PlateCase, solver: Solver) -> Needs:
    """Return the size of a plate's solve. On a cluster its ranks follow the mesh, unless stated."""
    cells = plate_layout(case.plate).cells
    iterations = round(solver.max_iterations * max(1.0, case.plate.resolution))
    if case.plate.sector:
        from potherm.cases.plate.sector import averaging_window  # slow to import

        if iterations > (window := averaging_window(case.plate)):
            iterations -= iterations % window  # so that the last averaging window is complete
    tasks = solver.ranks if "ranks" in solver.model_fields_set else tasks_for(cells)
    usual = min(iterations, _USUAL_ITERATIONS * max(1.0, case.plate.resolution))
    return Needs(cells, iterations, tasks, 0 if case.plate.sector else seconds_for(cells, usual))


def pot_needs(study: Study) -> Needs:
    """Return the size of a pot's solve, on the ranks that are stated or that its mesh can use."""
    from potherm.runs.pot.identity import estimated_cells, ranks_for  # slow to import

    pot = study.pot or Pot()
    work = pot.duration * _POT_ITERATIONS_PER_SECOND if pot.duration else pot.max_iterations
    iterations = round(work * max(1.0, pot.resolution))
    return Needs(estimated_cells(study), iterations, pot.ranks or ranks_for(study, MOST_TASKS))


def assess_needs(study: Study) -> Needs:
    """Return the size of an assessment's longest solve, which is that of its sector."""
    from potherm.runs.plate.sector import sector_case  # slow to import

    return plate_needs(sector_case(study.case), study.solver).on(1)
