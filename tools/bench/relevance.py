"""nDCG@10 of `furlong query --any` and of SQLite's FTS5 with Porter's stemmer, on a test collection.

Usage: relevance.py BUILD_DIR DOCUMENTS TOPICS JUDGEMENTS

The files are in TREC's forms: <doc> elements that start with a <docno>, <top> elements with a <title>, which are
numbered from 1 in order, and lines of TOPIC 0 DOCNO GRADE.
"""
import json
import math
import re
import sqlite3
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree


def elements(path: str, tag: str) -> list[ElementTree.Element]:
    text = re.sub(r"<\?xml.*?\?>", "", Path(path).read_text())
    return list(ElementTree.fromstring(f"<all>{text}</all>").iter(tag))


def ndcg(ranked: list[str], grades: dict[str, int]) -> float:
    def gain(values: list[int]) -> float:
        return sum(value / math.log2(rank + 2) for rank, value in enumerate(values[:10]))

    return gain([grades.get(name, 0) for name in ranked]) / gain(sorted(grades.values(), reverse=True))


def main(build: str, documents: str, topics: str, judgements: str) -> None:
    grades: dict[int, dict[str, int]] = {}
    for topic, _, name, grade in map(str.split, Path(judgements).read_text().splitlines()):
        if int(grade) > 0:
            grades.setdefault(int(topic), {})[name] = int(grade)
    records = ElementTree.Element("all")
    records.extend(elements(documents, "doc"))
    names = [(record[0].text or "").strip() for record in records]
    sqlite = sqlite3.connect(":memory:")
    sqlite.execute("create virtual table records using fts5(body, tokenize = porter)")
    for record in records:
        record.remove(record[0])
        sqlite.execute("insert into records values (?)", [" ".join(record.itertext())])
    ours, theirs = [], []
    with tempfile.TemporaryDirectory() as folder:
        ElementTree.ElementTree(records).write(f"{folder}/all.xml")
        subprocess.check_output([f"{build}/furlong", "build", f"{folder}/db", f"{folder}/all.xml", "--language", "en"])
        for number, element in enumerate(elements(topics, "top"), 1):
            words = re.findall("[a-z0-9]+", element.findtext("title", "").lower())
            command = [f"{build}/furlong", "query", f"{folder}/db", *words, "--any", "--in", "doc", "--json"]
            results = json.loads(subprocess.check_output(command))["results"]
            found = [re.findall(r"\d+", result["vertex"])[0] for result in results]
            ours.append(ndcg([names[int(position) - 1] for position in found], grades[number]))
            rows = sqlite.execute("select rowid from records(?) order by rank limit 10", [" OR ".join(words)])
            theirs.append(ndcg([names[row - 1] for row, in rows], grades[number]))
    print(f"nDCG@10 over {len(ours)} topics: Furlong {statistics.mean(ours):.4f}, FTS5 {statistics.mean(theirs):.4f}")


main(*sys.argv[1:])
