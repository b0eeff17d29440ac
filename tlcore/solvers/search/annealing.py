from tlcore.solvers.standing import Standing


def anneal(standing: Standing) -> None:
    return
