"""Semismooth Newton on the Fischer-Burmeister function, as a Walraslab script."""
import json
import math
import sys


def ask(message):
    print(json.dumps(message), flush=True)
    return json.loads(sys.stdin.readline() or "null")


def solve_linear(rows):
    """Gauss-Jordan elimination on the rows of [A | b]."""
    for i in range(len(rows)):
        k = max(range(i, len(rows)), key=lambda k: abs(rows[k][i]))
        rows[i], rows[k] = rows[k], rows[i]
        top = [x / rows[i][i] for x in rows[i]]
        rows = [top if k == i else [x - row[i] * y for x, y in zip(row, top)] for k, row in enumerate(rows)]
    return [row[-1] for row in rows]


def solve(start, lower, tolerance, options, **_):
    def phi(z, f):  # 0 just where z and f are at least 0, and one of them is 0
        return [b if bound is None else a + b - math.hypot(a, b) for a, b, bound in zip(z, f, lower)]

    z, n = start, len(start)
    for step in range(int(options.get("max_steps", 100))):
        reply = ask({"evaluate": z, "jacobian": True})
        f, jacobian, errors = reply["f"], reply["jacobian"], phi(z, reply["f"])
        if math.hypot(*errors) < tolerance / 1000:
            break
        h = [math.inf if bound is None else math.hypot(a, b) or 1 for a, b, bound in zip(z, f, lower)]
        rows = [[0.0] * n + [-error] for error in errors]
        for i, j, value in zip(jacobian["rows"], jacobian["columns"], jacobian["values"]):
            rows[i][j] = (1 - f[i] / h[i]) * value
        for i in range(n):  # the small term keeps the matrix regular
            rows[i][i] += 1e-12 + (0 if lower[i] is None else 1 - z[i] / h[i])
        direction = solve_linear(rows)
        for halvings in range(40):
            trial = [a + d / 2**halvings for a, d in zip(z, direction)]
            f = ask({"evaluate": trial})["f"]
            if f and math.hypot(*phi(trial, f)) < math.hypot(*errors):
                z = trial
                break
        else:
            break
    return {"answer": z, "steps": step}


message = ask({"protocol": 1})
while message:
    message = ask(solve(**message["solve"]))
