-- JSON, see Limits.java. It is null for an author with no limits, and for a version that an earlier release stored.
ALTER TABLE warning_versions ADD author_limits text;
