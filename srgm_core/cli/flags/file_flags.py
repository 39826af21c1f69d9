"""The flags that say how to read a file."""

import argparse


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a file")
    group.add_argument("--date-order", metavar="ORDER", help="dmy, mdy or ymd, where the dates leave it open")
    group.add_argument("--encoding", metavar="NAME", help="the code page of a file that is not Unicode, such as cp1251")
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help="the column that holds a field, or none to leave the field out; may be repeated",
    )
    group.add_argument("--sheet", metavar="NAME", help="the sheet to read, where a workbook has several")
    group.add_argument(
        "--periods", type=int, metavar="N", help="for times of failures: count them in N equal periods of test time"
    )
