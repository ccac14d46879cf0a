# `--delete-all-output` frees only what a rule declares, and a solver names its own folders. So for
# that command alone, whatever a case holds counts as an output.

if session.deleting:

    rule case_content:
        output:
            directory(session.path("cases", "{folder,[^/]+}", "{entry,[^/]+}")),

    rule search_step:
        output:
            f"{plan.search_folder}/step-{{step}}.json",

    ruleorder: mesh_first > mesh > render > solve > extract > pot_case > case_content
