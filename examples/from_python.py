"""Calls changebound from Python. It must be on the PATH."""
import json
import subprocess
import tempfile


def changebound(*arguments, text=""):
    """Messages go to the terminal, and a failure raises CalledProcessError."""
    done = subprocess.run(["changebound", *map(str, arguments), "--json"], input=text, stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(done.stdout)


counts = [3, 5, 2, 4, 3, 4, 2, 12, 15, 11, 14, 13]
fit = changebound("segment", text="\n".join(map(str, counts)))
print("changes after rows", *[change["lastRow"] for change in fit["changes"]])

plan = changebound("plan", "--rates", "10,15", "--duration", 60, "--within", 0.5)
print(f"least RMSE {plan['floorRmse']:.2f}; for 0.5, {plan['factor']:.1f} times the rates")

with tempfile.TemporaryDirectory() as folder:
    study = changebound("run", "--set", "sweep.snr-db=[0]", "--set", "trials=20000", "--out", folder, "--no-dashboard")
point, t1 = study["points"][0], study["parameters"].index("t1")
print(f"MAP: {point['estimators']['map']['rmseOverFloor'][t1]:.2f} times the floor")
