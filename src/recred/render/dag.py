"""The workflow's graph, laid out from the files that each job read and wrote."""

from collections import Counter
from dataclasses import dataclass
from functools import cache

from recred.audit.provenance import Stamp

WIDTH, HEIGHT, _ACROSS, _DOWN = 170, 36, 220, 44


@dataclass(frozen=True)
class Node:
    rule: str
    subject: str
    x: int
    y: int


@dataclass(frozen=True)
class Graph:
    nodes: list[Node]
    edges: list[tuple[Node, Node]]
    width: int
    height: int


def lay_out(jobs: list[Stamp], final_rule: str) -> Graph:
    """Columns by depth, with `final_rule` after every job. An edge that a longer path implies is left out."""
    maker = {file: at for at, job in enumerate(jobs) for file in job.outputs}
    parents = [{maker[file] for file in job.inputs if file in maker} for job in jobs] + [
        set(range(len(jobs)))
    ]

    @cache
    def depth(at: int) -> int:
        return 1 + max(map(depth, parents[at]), default=-1)

    @cache
    def ancestors(at: int) -> frozenset[int]:
        return frozenset(parents[at]).union(*map(ancestors, parents[at]))

    direct = [own.difference(*map(ancestors, own)) for own in parents]
    rows: dict[int, int] = {}
    free: Counter[int] = Counter()
    # One subject's jobs stay together: each goes level with its first parent, or below all that is drawn.
    subjects = list(dict.fromkeys(job.subject for job in jobs))
    for at in sorted(
        range(len(jobs)),
        key=lambda at: (depth(at) > 0 and len(direct[at]) > 1, subjects.index(jobs[at].subject), depth(at)),
    ):
        beside = min(
            (rows[parent] for parent in direct[at] if parent in rows), default=max(free.values(), default=0)
        )
        rows[at] = max(beside, free[depth(at)])
        free[depth(at)] = rows[at] + 1
    tall = max(free.values(), default=1)
    nodes = [
        Node(job.rule, job.subject, depth(at) * _ACROSS, rows[at] * _DOWN) for at, job in enumerate(jobs)
    ]
    nodes.append(Node(final_rule, "", depth(len(jobs)) * _ACROSS, (tall - 1) * _DOWN // 2))
    edges = [(nodes[parent], nodes[at]) for at in range(len(nodes)) for parent in sorted(direct[at])]
    return Graph(nodes, edges, nodes[-1].x + WIDTH + 2, tall * _DOWN)
