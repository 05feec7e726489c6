"""Programs as mfdc writes them, for a chip with an inlet, an outlet, a vent and a pump of three lines."""

SEALED, FILLING, VENTING = "111000", "001000", "110000"
PUMPING = ["111" + phase for phase in ("100", "110", "010", "011", "001", "101")]


def program(steps, loops=(), **fields):
    routine = {"name": "run", "title": "run the program", "flows": True, "steps": steps}
    return {"name": "chip", "fingerprint": "new", "ports": [f"c{number}" for number in range(1, 7)], "inputs": ["a"],
            "control_pressure": "200 kPa", "drive_pressure": "70 kPa", "settling_ms": 20, "sealing": [[SEALED, 20]],
            "selects": [], "refresh_ms": 0, "routines": [{**routine, "loops": list(loops)}], **fields}


def reading(name, rounds=0, **fields):
    if rounds:
        fields["rounds"] = [{"id": f"{name}[{k}]", "predicted": {"a": 1 / k}} for k in range(1, rounds + 1)]
    return {"id": name, "sample": "a", "site": "ring", "predicted": {"a": 1}, "x_mm": 5, "y_mm": 2, "light_path_um": 60,
            **fields}


def stand(text, seconds, state=SEALED, **fields):
    return {"text": text, "moves": False, "repetitions": [[1, [[state, round(1000 * seconds)]]]], **fields}


def fill(seconds, **fields):
    return {**stand("fill", seconds, FILLING, **fields), "moves": True}


def mix(seconds, **fields):
    return {"text": "mix", "moves": True,
            "repetitions": [[round(seconds / 0.3), [[state, 50] for state in PUMPING]]], **fields}


def above(limit, holds=True, name="density"):
    return {"reading": name, "above": limit, "holds": holds}


def hot():
    return program([fill(8, stage=22), stand("vent", 1, VENTING, stage=22),
                    stand("detect before", 1, stage=22, first_readings=[reading("before")]),
                    stand("heat", 20, stage=95), stand("detect", 1, stage=95, first_readings=[reading("r")])])


def local_heat():
    return program([fill(2), stand("heat", 5, heaters={"loop": 65}), stand("cool", 1)])


def detect(**fields):
    return program([stand("detect", 1, first_readings=[reading("r")], **fields)])


def deadline():
    within = {"id": "h", "after": "m", "since_step": 1, "within_ms": 2000}
    return program([fill(2), mix(3, standing=["m"]), stand("vent", 1, VENTING, standing=["m"]),
                    stand("heat", 4, stage=37, deadlines=[within])])


def turbidostat(rounds=288, period=600, mixing=6):
    """Steps 2 to 6 are the loop."""
    steps = [fill(5), stand("detect", 2, first_readings=[reading("density", rounds)],
                            starts_round=[{"clock": 0, "period_ms": 1000 * period, "is_first": True}]),
             fill(3, when=[above(0.4)]), mix(mixing, when=[above(0.4)]),
             stand("pad", 3 + mixing, when=[above(0.4, False)], pads=True),
             stand("wait", period - 5 - mixing, waits_for={"clock": 0, "lead_ms": 0}), stand("end", 1)]
    return program([{**step, "stage": 37} for step in steps], [{"first": 1, "last": 5, "times": rounds, "round": 1}],
                   hold=37)


def chemostat(rounds, period, mixing=30):
    """A fill and a mix lead up to the reading that starts each round."""
    lead = [fill(3), mix(mixing)]
    steps = [*lead, stand("detect", 2, first_readings=[reading("density", rounds)],
                          starts_round=[{"clock": 0, "period_ms": 1000 * period, "is_first": True}]),
             stand("wait", period - 5 - mixing, waits_for={"clock": 0, "lead_ms": 1000 * (3 + mixing)})]
    return program([{**step, "stage": 37} for step in steps], [{"first": 0, "last": 3, "times": rounds, "round": 1}],
                   hold=37)
