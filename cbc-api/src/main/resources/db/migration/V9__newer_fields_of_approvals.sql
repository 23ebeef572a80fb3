-- The fields of a pending version's texts that the earlier release does not know; see ApprovalRepository.java.
ALTER TABLE approval_details ADD newer_fields text NOT NULL DEFAULT '{}';
