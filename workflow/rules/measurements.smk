"""The user's measurements: each part of the study's `measurements` becomes one summary."""

from potherm.study.measurements import Measurements

measurements = study.measurements or Measurements()


rule reduce_log:
    input:
        session.study_file,
        measurements.files("log"),
    output:
        session.summary("log.json", wanted=measurements.log is not None),
    log:
        session.path("logs", "reduce_log.log"),
    run:
        from potherm.pipeline.log import run_log

        step(log, run_log, study, session.out)


rule wilson:
    input:
        session.study_file,
        measurements.files("wilson"),
    output:
        session.summary("wilson.json", wanted=measurements.wilson is not None),
    log:
        session.path("logs", "wilson.log"),
    run:
        from potherm.pipeline.wilson import run_wilson

        step(log, run_wilson, study, session.out)


rule camera:
    input:
        session.study_file,
        measurements.files("camera"),
    output:
        session.summary("camera.json", wanted=measurements.camera is not None),
    log:
        session.path("logs", "camera.log"),
    run:
        from potherm.pipeline.camera import run_camera

        step(log, run_camera, study, session.out)


rule fit_convection:
    input:
        session.study_file,
        measurements.files("convection"),
    output:
        session.summary("convection.json", wanted=measurements.convection is not None),
    log:
        session.path("logs", "fit_convection.log"),
    run:
        from potherm.pipeline.convection import run_convection

        step(log, run_convection, study, session.out)


rule compare_probes:
    input:
        session.study_file,
        measurements.files("probes") or session.path("log.json"),
        session.path("pot.json"),
    output:
        session.summary("probes.json", wanted=measurements.probes is not None),
    log:
        session.path("logs", "compare_probes.log"),
    run:
        from potherm.pipeline.probes import run_probes

        step(log, run_probes, study, session.out)
