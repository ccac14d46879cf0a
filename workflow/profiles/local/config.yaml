# Settings for every run; profiles/default points here, so plain `snakemake` uses them.

# Rules call the package in threads of this process, and OpenFOAM in processes of its own.
# Starting Python, gmsh and VTK for each step would cost more than solving a case.
force-use-threads: true
scheduler: greedy

# A case's name holds the hash of its inputs, so a file that exists is up to date.
rerun-triggers: [mtime]

# potherm holds a lock that the kernel releases, so that a killed run needs no --unlock.
nolock: true
rerun-incomplete: true
keep-going: true
quiet: [rules, host, reason]
