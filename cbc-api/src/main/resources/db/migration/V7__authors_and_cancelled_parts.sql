-- JSON, see Limits.java. It is null for an author with no limits, and for a version that an earlier release stored.
ALTER TABLE warning_versions ADD author_limits text;

-- What has been cancelled since the pending version was proposed; see ApprovalColumns.java.
ALTER TABLE warnings ADD approval_cancelled bytea;
