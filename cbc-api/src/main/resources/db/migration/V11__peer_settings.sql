-- The earlier release refuses a field of peers.settings that it does not know, so later fields stand beside them.
ALTER TABLE peers ADD newer_settings text; -- JSON; see PeerRow.java
