def set_stage(celsius):
    print("stage", celsius)


def read(reading):
    return f"{reading.sample} in {reading.site}: {reading.predicted['a']}"
