"""A gate's outcome as JUnit XML, which CI services display."""

from collections.abc import Mapping, Sequence
from xml.etree import ElementTree


def junit_xml(name: str, cases: Mapping[str, Sequence[str]]) -> bytes:
    """`cases` gives each case's problems, by `group/case`; one with none passes."""
    counts = {"tests": str(len(cases)), "failures": str(sum(map(bool, cases.values()))), "errors": "0"}
    suites = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(suites, "testsuite", counts, name=name)
    for title, problems in cases.items():
        group, _, case_name = title.rpartition("/")
        case = ElementTree.SubElement(suite, "testcase", classname=group or name, name=case_name)
        if problems:
            ElementTree.SubElement(case, "failure", message=problems[0]).text = "\n".join(problems)
    ElementTree.indent(suites)
    return ElementTree.tostring(suites, encoding="utf-8", xml_declaration=True) + b"\n"
