"""The models that answer at once: each section of the study becomes one summary."""

weather_file = study.weather.path or []


rule heat_loss:
    input:
        session.study_file,
    output:
        session.summary("heat-loss.json", wanted=study.pot is not None),
    log:
        session.path("logs", "heat_loss.log"),
    run:
        from potherm.pipeline.heat_loss import run_heat_loss

        step(log, run_heat_loss, study, session.out)


rule weather:
    input:
        session.study_file,
        weather_file,
    output:
        session.summary("weather.json", wanted=study.weather.file is not None),
    log:
        session.path("logs", "weather.log"),
    run:
        from potherm.pipeline.weather import run_weather

        step(log, run_weather, study, session.out)


rule simulate:
    input:
        session.study_file,
        weather_file,
    output:
        session.summary("simulate.json", wanted=study.simulation is not None),
    log:
        session.path("logs", "simulate.log"),
    run:
        from potherm.pipeline.simulate import run_simulate

        step(log, run_simulate, study, session.out)


rule exchanger:
    input:
        session.study_file,
    output:
        session.summary("exchanger.json", wanted=study.exchanger is not None),
    log:
        session.path("logs", "exchanger.log"),
    run:
        from potherm.pipeline.exchanger import run_exchanger

        step(log, run_exchanger, study, session.out)


rule savings:
    input:
        session.study_file,
        weather_file,
    output:
        session.summary("savings.json", wanted=study.savings is not None),
    log:
        session.path("logs", "savings.log"),
    run:
        from potherm.pipeline.savings import run_savings

        step(log, run_savings, study, session.out)
