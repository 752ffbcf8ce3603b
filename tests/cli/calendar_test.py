"""Dates, weather files, running sums and functions. Dates are checked against Python's own."""

import datetime
import math
import unittest

from support.scenes import SceneTest

STEM = "species: {s: {start: {kind: stem}}}\n"
APRIL = "calendar: {start: 2024-04-01, unit: day}\n"
# Latitude, longitude, date and hours from sunrise to sunset, by PyEphem 4.1.4.
DAY_LENGTHS = [(52.1, 5.2, "2024-06-21", 16.753), (52.1, 5.2, "2024-03-20", 12.202),
               (39.742476, -105.1786, "2003-10-17", 11.102), (-33.9, 151.2, "2025-07-01", 9.932),
               (0, -78, "1990-01-15", 12.122), (64, -21, "2050-11-05", 7.579)]


class Reading(SceneTest):
    def series(self, head, expression, *options):
        self.grow(f"{head}\n{STEM}measures: {{value: {{max: '{expression}'}}}}", "--series", "series.csv",
                  *options)
        self.rows = self.table("series.csv")
        return [float(row["value"]) for row in self.rows]


class Dates(Reading):
    def test_the_calendars_names_run_through_a_leap_day_and_a_new_year(self):
        start = datetime.datetime(2023, 12, 30, 18)
        moments = [start + datetime.timedelta(hours=7 * tick) for tick in range(301)]
        for unit, dt in [("hour", "7"), ("day", "7 / 24")]:
            head = f"calendar: {{start: 2023-12-30 18:00, unit: {unit}}}\ndt: {dt}\nticks: 300"
            found = self.series(
                head, "(((year * 100 + month) * 100 + day_of_month) * 100 + hour) * 1000 + day_of_year")
            self.assertEqual(found, [float(moment.strftime("%Y%m%d%H%j")) for moment in moments])
            self.assertEqual([row["date"] for row in self.rows], [moment.isoformat() for moment in moments])

    def test_a_year_runs_from_a_date_to_the_same_date(self):
        self.series("calendar: {start: 2023-03-15, unit: year}\nuntil: 2026-03-15", "time")
        self.assertEqual([row["date"] for row in self.rows], [f"{year}-03-15" for year in range(2023, 2027)])

    def test_a_date_stands_wherever_a_time_can(self):
        self.write("p.csv", "x,z,time,until\n9,9,15/04/2024,\n8,8,03/04/2024,20/04/2024")
        scene = APRIL + """until: 2024-05-01
params: {cut: {default: 2024-04-20, max: 2024-04-25}}
species:
  s:
    limbs: {stem: {attributes: {seen: 0}}}
    start: {kind: stem}
    rules:
      - {when: time >= 2024-04-10 and seen == 0, set: {seen: time}}
      - {type: prune, times: cut, at: 0.5, for: stem}
plants: [{species: s}, {species: s, time: 2024-04-21, until: 2024-06-01}, {species: s, file: p.csv}]
events: [{time: 2024-04-26, plant: {species: s}}]
"""
        summary = self.grow(scene)
        self.assertEqual((summary["time"], summary["date"]), (30, "2024-05-01"))
        self.assertEqual(self.column("age"), [30, 16, 10, 5])
        self.assertEqual(self.column("seen"), [9, 15, 21, 26])
        self.assertEqual(self.column("length"), [0.5, 0.5, 1, 1])
        self.grow(scene, "--set", "cut=2024-04-25", "--until", "2024-04-25", "--out", "s.meristem")
        self.assertEqual(self.column("length"), [0.5, 0.5, 0.5])
        self.assertEqual(self.summary("s.meristem", "--until", "2024-04-28")["time"], 27)
        self.write("r.yaml",
                   "plays: s.yaml\nuntil: 2024-04-09\nevents: [{time: 2024-04-08, plant: {species: s}}]")
        self.assertEqual([self.summary("r.yaml")[key] for key in ("time", "plants")], [8, 3])
        self.assertIn("cut = 2024-04-20", self.meristem("check", "s.yaml").stdout)
        self.meristem("sweep", "s.yaml", "--vary", "cut=2024-04-11:2024-04-21:3", "--out", "w.csv")
        self.assertEqual([row["cut"] for row in self.table("w.csv")],
                         ["2024-04-11", "2024-04-16", "2024-04-21"])

    def test_day_length_agrees_with_pyephem(self):
        # It was given the sun's centre at -0.833 degrees, and no further refraction.
        for latitude, longitude, date, hours in DAY_LENGTHS:
            head = f"calendar: {date}\nsite: {{latitude: {latitude}, longitude: {longitude}}}\nticks: 0"
            self.assert_close(self.series(head, "day_length"), [hours], 0.01)

    def test_a_scenes_own_names_come_first(self):
        head = APRIL + ("site: {latitude: 50}\nticks: 0\n"
                        "params: {year: 2}\nconditions: {day_length: 30}\nfunctions: {count(x): x}")
        self.assertEqual(self.series(head, "year + day_length + count(400)"), [432])

    def test_part_of_a_date_is_not_taken_for_a_number(self):
        for head in ("until: 2024-06", "conditions: {s: {sum: 1, from: 11-01}}"):
            self.assertIn("part of a date", self.refusal(f"{APRIL}{head}\n{STEM}"))
        self.assertEqual(self.series(APRIL + "ticks: 0", "(12 - 10) + (0.12-10) * 0 + (20-10)"), [12])
        self.grow("calendar: {start: 2024-01-01, unit: year}\nuntil: 2030\n" + STEM)
        self.assertIn("2030-01-01", self.warnings[0])

    def test_bad_dates_are_refused(self):
        for head, cause in [(APRIL + "until: 2024-04-31", "no such day"),
                            (APRIL + "until: 30/4/2024", "2024-04-01"),
                            (APRIL + "until: 2024-03-01", "before the calendar's start"),
                            ("calendar: {start: April}", "expected a date"),
                            ("calendar: {start: 2024-04-01, unit: dya}", "'day'"),
                            ("site: {latitude: 91}", "-90 to 90"),
                            (APRIL + "conditions: {c: day_length}", "site"),
                            ("conditions: {c: day_of_year}", "calendar")]:
            self.assertIn(cause, self.refusal(f"{head}\n{STEM}"))


class Weather(Reading):
    def read(self, table, keys="", ticks=2, start="2024-04-12"):
        self.write("w.csv", table)
        return self.series(f"calendar: {start}\nticks: {ticks}\nconditions: {{t: {{file: w.csv, {keys}}}}}",
                           "t")

    def test_stations_forms_give_the_same_values(self):
        def rows(*times, mark=","):
            return "\n".join(f"{time}{mark}{value}" for time, value in zip(times, (5, 7, 4)))

        for table, keys in [
            ("date,t\n" + rows("2024-04-12", "2024-04-13", "2024-04-14"), ""),
            ("when,t\n" + rows("2024-04-12T00:00:00Z", "2024-04-13 00:00", "2024-04-14T01:00+01:00"),
             "time: when"), ("Date;T\n" + rows("12.04.2024", "13.04.2024", "14.04.2024", mark=";"), ""),
            ("date,t\n" + rows("4/12/2024 12:00 AM", "4/13/2024 0:00", "4/13/2024 24:00"), ""),
            ("date,t\n" + rows("12-Apr-24", "13-Apr-24", "14-Apr-24"), ""),
            ("date,t\n" + rows("12 Apr 2024", "13 April 2024 0:00", "14 APR 2024"), ""),
            ("Station,De Bilt\nDate,exported in May\n\n# YYYYMMDD,  t\n#\n" +
             rows(20240412, 20240413, 20240414), ""),
            ("-BEGIN HEADER-\nlatitude 52.1\n-END HEADER-\nYEAR,DOY,t\n" +
             rows("2024,103", "2024,104", "2024,105"), ""),
            ("a,b,t\n" + rows("2024,103", "2024,104", "2024,105"), "time: [a, b]"),
            ("year,month,day,hour,t\n" + rows("2024,4,12,0", "2024,4,12,24", "2024,4,14,0"), ""),
            ("year,doy,time,t\n" + rows("2024,103,0", "2024,103,2400", "2024,105,0"), ""),
            ("date,time,t\n" + rows("2024-04-12,00:00", "2024-04-13,00:00", "2024-04-14,00:00"), ""),
            ("date,t\n2024-04-14,4\n2024-04-13,7\n2024-04-12,5", ""), ("time,t\n" + rows(0, 1, 2), "")
        ]:
            with self.subTest(table):
                self.assertEqual(self.read(table, keys), [5, 7, 4])
                self.assertEqual(self.warnings, [])

    def test_dates_that_read_either_way_need_a_key(self):
        table = "date,t\n01/02/2024,0\n01/03/2024,29"
        self.write("w.csv", table)
        self.assertIn("'dates: day-first'",
                      self.refusal(f"{APRIL}conditions: {{t: {{file: w.csv}}}}\n{STEM}", file="w.csv"))
        self.assert_close(self.read(table, "dates: day-first", start="2024-02-01"), [0, 1, 2])
        self.assertEqual(self.read(table, "dates: month-first", ticks=1, start="2024-01-02"), [0, 29])

    def test_gaps_are_filled_and_reported(self):
        table = "date,t\n2024-04-12,2\n2024-04-13,\n2024-04-14,NA\n2024-04-15,-999.0\n2024-04-16,10"
        for keys, values, how in [("", [2, 4, 6, 8, 10], "linear"),
                                  ("fill: previous", [2, 2, 2, 2, 10], "previous"),
                                  ("fill: 0", [2, 0, 0, 0, 10], "with 0")]:
            self.assertEqual(self.read(table, f"missing: -999, {keys}", 4), values)
            self.assertRegex("\n".join(self.warnings), f"3 gaps.*{how}")
        self.assertEqual(self.read(table, ticks=4)[3], -999)
        self.assertIn("missing: -999", self.warnings[0])

    def test_rows_left_out_of_a_daily_table_are_gaps(self):
        table = "date,t\n" + "".join(f"2024-04-{day},{day}\n" for day in (12, 13, 14, 19, 20, 21))
        self.assertEqual(self.read(table, "fill: 0", 8), [12, 13, 14, 0, 0, 0, 0, 19, 20])
        self.assertIn("4 gaps", self.warnings[0])
        self.read("date,t\n" + "".join(f"2024-04-{day},1\n" for day in (12, 13, 16, 21, 28)))
        self.assertEqual(self.warnings, [])

    def test_a_run_outside_the_table_gets_a_warning(self):
        table = "date,t\n2024-04-12,2\n2024-04-13,3"
        for keys, ticks, start, count in [("", 2, "2024-04-12", 0), ("", 3, "2024-04-12", 1),
                                          ("", 1, "2024-04-11", 1), ("repeat: 2", 9, "2024-04-12", 0)]:
            self.read(table, keys, ticks, start)
            self.assertEqual(sum("2024-04-12 to 2024-04-13" in warning for warning in self.warnings), count)

    def test_numbers_that_stand_for_dates_get_a_warning(self):
        self.read("doy,t\n103,2\n104,3", "time: doy")
        self.assertIn("[year, doy]", "".join(self.warnings))
        self.read("date,t\n45394,2\n45395,3")
        self.assertIn("format the column as dates", "".join(self.warnings))

    def test_bad_tables_are_refused_at_their_line(self):
        for table, cause in [("date,t\n2024-04-01,1\n2024-04-31,2", "3:1: there is no such day"),
                             ("date,t\n13/4/2024,1\n4/14/2024,2", "3:1: there is no such day"),
                             ("date,t\n2024-04-01,1\nTotal,2", "3:1: expected a date"),
                             ("date,t\n2024-04-01,1\n2024-04-01,2", "3:1: times must rise"),
                             ("year,doy,t\n2023,366,1", "2:6: a day of this year"),
                             ("date,t\n2024-04-01,warm", "2:12: expected a plain number"),
                             ("date,t\n2024-04-01,NA", "no values"), ("date,u\n2024-04-01,1", "column 't'")]:
            self.write("w.csv", table)
            self.assertIn(cause,
                          self.refusal(f"{APRIL}conditions: {{t: {{file: w.csv}}}}\n{STEM}", file="w.csv"))


class Sums(Reading):
    def final(self, conditions, until, head=""):
        """The sum `s` at that time, which has to be the very same for each dt."""
        scene = f"{head}until: {until}\nconditions: {{{conditions}}}"
        found = {self.series(scene, "s", "--dt", dt)[-1] for dt in ("0.25", "1", str(until))}
        self.assertEqual(len(found), 1)
        return found.pop()

    def test_sums_are_the_integrals_of_their_formulas(self):
        self.write("w.csv", "time,t\n0,4\n1,14\n2,2\n3,8\n4,8")
        table = "t: {file: w.csv}, "
        for conditions, until, expected in [
            (table + "s: {sum: 'max(t - 8, 0)'}", 4, 6 * 0.6 / 2 + 6 * 0.5 / 2),
            (table + "s: {sum: t < 7}", 4, 0.3 + 5 / 12 + 5 / 6),
            ("t: {file: w.csv, interpolate: false, repeat: 5}, s: {sum: t}", 50, 360),
            ("s: {sum: 'max(10 * sin(360 * time), 0)'}", 30, 30 * 10 / math.pi),
            ("s: {sum: 'exp(-((time - 3.3) / 0.002) ^ 2)'}", 8, 0.002 * math.sqrt(math.pi)),
            ("s: {sum: sqrt(time)}", 9, 18), ("s: {sum: 2 - time}", 10, -30),
            ("s: {sum: 2, from: 3.1}", 10, 13.8), ("s: {sum: time, reset: 4}", 10, 18),
            ("r: {sum: 2}, s: {sum: r}", 10, 100)
        ]:
            with self.subTest(conditions):
                self.assertAlmostEqual(self.final(conditions, until), expected, delta=1e-10)

    def test_a_threshold_is_found_wherever_it_lies_between_rows(self):
        for low, high in [(4.8, 14), (4.9, 12), (4.999, 6), (-3, 5.1), (1, 9)]:
            above, below = [(end - 5)**2 / (high - low) / 2 for end in (high, low)]
            for rows in ((low, high), (high, low)):
                self.write("w.csv", "time,t\n0,{}\n1,{}".format(*rows))
                for formula, expected in [("max(t - 5, 0)", above), ("min(t, 5)", 5 - below),
                                          ("abs(t - 5)", above + below)]:
                    head = f"ticks: 1\nconditions: {{t: {{file: w.csv}}, s: {{sum: '{formula}'}}}}"
                    self.assertAlmostEqual(self.series(head, "s")[-1], expected, delta=1e-12)

    def test_a_yearly_reset_keeps_to_its_date(self):
        found = self.series("calendar: 2023-10-30\nticks: 800\nconditions: {s: {sum: 1, reset: 11-01}}", "s")
        self.assertEqual(found, [0, 1, *range(366), *range(365), *range(68)])

    def test_a_continuous_event_finds_the_moment_at_any_dt(self):
        scene = """until: 40
conditions: {s: {sum: 'max(time - 10, 0)'}}
species:
  s:
    limbs: {stem: {attributes: {at: 0}}}
    start: {kind: stem}
    rules: [{type: continuous, events: [{when: s >= 100 and at == 0, set: {at: time}}]}]
"""
        for dt in ("0.3", "40"):
            self.grow(scene, "--dt", dt)
            self.assert_close(self.column("at"), [10 + math.sqrt(200)], 1e-7)

    def test_each_species_sums_from_its_own_base(self):
        self.grow("""ticks: 10
params: {base: 5}
conditions: {s: {sum: 12 - base}}
species:
  a: {start: {kind: stem}, rules: [{set: {length: s}}]}
  b: {extends: a, params: {base: 10}}
""")
        self.assertEqual(self.column("length"), [70, 20])

    def test_an_event_that_rewrites_a_sums_past_gets_a_warning(self):
        scene = ("ticks: 6\nparams: {rate: 1, start: 5}\n"
                 "conditions: {s: {sum: rate}, t: {sum: 1, from: start}}\n")
        self.assertEqual(self.series(scene + "events: [{tick: 3, set: {rate: 2}}]", "s")[-1], 12)
        self.assertRegex("\n".join(self.warnings), "^[^\n]*'s' jump from 3 to 6[^\n]*$")
        self.assertEqual(self.series(scene + "events: [{tick: 3, set: {start: 4}}]", "t")[-1], 2)
        self.assertEqual(self.warnings, [])

    def test_bad_sums_are_refused(self):
        for condition, cause in [("{sum: dt}", "any dt"), ("{sum: 'uniform(0, 1)'}", "random"),
                                 ("{sum: s}", "itself"), ("{sum: 1, file: w.csv}", "two conditions"),
                                 ("{sum: 1, reset: 11-01}", "calendar")]:
            self.assertIn(cause, self.refusal(f"conditions: {{s: {condition}}}\n{STEM}"))
        self.assertIn("month and day",
                      self.refusal(f"{APRIL}conditions: {{s: {{sum: 1, reset: 13-01}}}}\n{STEM}"))


class Functions(Reading):
    def test_by_formula_by_points_and_from_a_file(self):
        self.write("c.csv", "Measured in June\nrank;length\n1;0,5\n3;1,5")
        head = """ticks: 4
params: {top: 4, area: 'blade(2, curve(2))'}
functions: {'blade(l, w)': 0.75 * l * w, curve: {points: [[1, 2], [3, top]]},
            filed: {file: c.csv}, twice(a, b): 2 * a * b}"""
        self.assertEqual(self.series(head, "curve(time)"), [2, 2, 3, 4, 4])
        self.assertEqual(self.series(head, "filed(time)"), [0.5, 0.5, 1, 1.5, 1.5])
        self.assertEqual(self.series(head, "twice(area, 1)", "--set", "top=6")[0], 12)

    def test_in_terrain_defaults_rates_and_productions(self):
        self.grow("""ticks: 2
functions: {half(x): x / 2, ramp: {points: [[0, 0], [2, 4]]}, volume(): length * radius}
terrain: half(x)
species:
  a:
    limbs: {stem: {radius: half(length), attributes: {v: 0}}}
    start: {kind: stem}
    rules: [{type: continuous, rate: {length: ramp(age)}}, {set: {v: volume()}}]
  b: {rules: [{type: productions, axiom: F(8), productions: F(x) --> F(half(x) + ramp(x))}]}
plants: [{species: a, at: [6, 0, 0]}, {species: b}]
""")
        self.assert_close([float(self.limbs[0][key]) for key in ("length", "radius", "y", "v")],
                          [5, 0.5, 8, 2.5], 1e-7)
        self.assertEqual(self.column("length")[1], 8)

    def test_bad_functions_are_refused(self):
        for functions, cause in [("f(x): f(x)", "calls itself"), ("f(x, y): x", "expected f(x, y)"),
                                 ("f(x): y2", "y2"), ("f: {points: [[1, 0], [1, 2]]}", "must rise"),
                                 ("f: {points: [1, 2]}", "a point"), ("max(x): x", "built-in"),
                                 ("f(1): 2", "expected a name"), ("ff(x): x", "'ff'")]:
            self.assertIn(
                cause,
                self.refusal(
                    f"functions:\n  {functions}\nspecies: {{s: {{start: {{kind: stem, length: f(1)}}}}}}"))


if __name__ == "__main__":
    unittest.main()
