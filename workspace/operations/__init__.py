"""What pages and commands ask of a workspace. The modules are in the order in which a user meets them.

- ``file_changes`` adds an upload to a site, and corrects how its files are read.
- ``studies`` runs a study of a site and period.
- ``true_north`` hands out a health result's northing table, or says why there is none.
- ``fleet`` sums up the health of every site, and records what people have done about findings.
- ``reporting`` gathers every study of a site for its report.

Slow work runs as a job, so most functions here raise ``Pending`` until it is done. The caller asks again.
"""
