"""The Python package in interpreters that fork, end and are interrupted."""
import fcntl
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

import furlong
import numpy as np

OPENING = "import furlong, io, os, sys, numpy as np\nd = furlong.Database(sys.argv[1])\ng = d.graph('g')\n"


class Hosts(unittest.TestCase):
    def setUp(self):
        self.path = Path(self.enterContext(tempfile.TemporaryDirectory())) / "db"
        self.database = furlong.Database(self.path, create=True)
        ends = np.random.default_rng(1).integers(30000, size=(2, 90000))
        self.graph = self.database.build_edges(*ends, name="g", index_limit=1)

    def start(self, program):
        return self.enterContext(subprocess.Popen([sys.executable, "-c", OPENING + program, self.path], text=True,
                                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE))

    def ended(self, process):
        try:
            return *process.communicate(timeout=60), process.returncode
        finally:
            process.kill()

    def test_forked_workers_read_and_write(self):
        program = """
import multiprocessing
def work(i):
    return g.distance(0, 1) + d.build_edges([0], [1], [i], name=str(i)).distance(0, 1)
with multiprocessing.get_context("fork").Pool(3) as pool:
    print(sum(pool.map(work, range(6))))"""
        self.assertEqual(self.ended(self.start(program)), (f"{6 * self.graph.distance(0, 1) + 15}\n", "", 0))

    def test_daemon_threads_end_with_the_interpreter(self):
        for call in ["g.matrix([0], [1])", "d.graph('g')", "g.stats()", "d.build_edges([0], [1], replace=True)",
                     "g.export(Slow(), 'edges')", "g.distance(Slow(), 0)"]:
            with self.subTest(call):
                self.assertEqual(self.ended(self.start(f"""
import threading, time
class Slow:
    def write(self, text, sleep=time.sleep): sleep(0.001)
    def __str__(self, sleep=time.sleep): return sleep(0.001) or "1"
    def __del__(self, sleep=time.sleep, late=sys.is_finalizing): late() and sleep(0.1)
def forever():
    while True: {call}
sys.lingering = Slow()
for _ in range(3): threading.Thread(target=forever, daemon=True).start()
time.sleep(0.1)""")), ("", "", 0))

    def test_ctrl_c_stops_long_calls(self):
        writer = self.enterContext(open(self.path / "FURLONG.writer"))
        fcntl.flock(writer, fcntl.LOCK_EX)
        for call in ["g.matrix(list(range(30000)) * 30, range(20))", "g.stats()", "d.drop('g')",
                     "g.distances_by_index(np.arange(10**7) % 30000, np.arange(10**7) % 29999)",
                     "d.build_edges([0], [1])", "d.update('g', furlong.Update())"]:
            with self.subTest(call):
                process = self.start(f"print(flush=True)\n{call}")
                process.stdout.readline()
                time.sleep(0.5)
                process.send_signal(signal.SIGINT)
                self.assertIn("KeyboardInterrupt", self.ended(process)[1])
        self.assertEqual(self.database.names(), ["g"])

    def test_a_refused_update_can_be_tried_again(self):
        self.database.build_edges([1], [2], name="small")
        changes = furlong.Update()
        changes.add_edge(2, np.int64(3), 4)
        changes.set_length(1, 2, 5)
        changes.set_vertex_property(3, "floor", 7)
        changes.set_edge_property(b"2", 3, "lanes", 2)
        changes.add_vertex(4)
        changes.remove_vertex(0)
        self.assertRaises(furlong.NotFoundError, self.database.update, "smal", changes)
        graph = self.database.update("small", changes)
        self.assertEqual((graph.distance(1, 3), graph.properties(3), graph.names()), (9, {"floor": "7"}, list("1234")))
        self.assertEqual(self.database.update("small", changes).info()["edges"], 2)

    def test_numbers_serve_wherever_text_does(self):
        graph = self.database.build_edges([0, 1], [1, 2], name="path")
        self.assertEqual(graph.solve("vertex-cover", cost=2.5)["value"], 2.5)
        self.assertEqual(graph.separator(weight=2), graph.separator(weight="2"))
        self.assertEqual((graph.search(2, top=1)[0]["vertex"], graph.nearest(0, 2)), ("2", [("2", 2)]))


unittest.main()
