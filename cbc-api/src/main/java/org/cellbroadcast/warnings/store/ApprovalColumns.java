package org.cellbroadcast.warnings.store;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warnings.approval.Approval;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * An {@link Approval} as it is stored. An earlier release may run on the same database during an upgrade, and it refuses
 * JSON with a field that it does not know. So the cancelled parts have a column of their own, and while there are any,
 * the fingerprint carries a mark. The earlier release then will not approve the version, which would undo those cancels.
 *
 * @param cancelled in {@link StoredForm}. It counts only with the mark, since an earlier release does not clear it
 */
@SuppressWarnings("ArrayRecordComponent") // It is only passed to and from the driver, and never compared.
record ApprovalColumns(@Nullable String state, @Nullable String json, byte @Nullable [] cancelled) {
    private static final String FINGERPRINT = "fingerprint";
    private static final String MARK = "partly-cancelled:";

    static ApprovalColumns of(@Nullable Approval approval) {
        if (approval == null) {
            return new ApprovalColumns(null, null, null);
        }
        ObjectNode json = Json.MAPPER.valueToTree(approval);
        if (approval.cancelledParts().isEmpty()) {
            return new ApprovalColumns(approval.state().name(), json.toString(), null);
        }
        json.put(FINGERPRINT, MARK + approval.fingerprint());
        return new ApprovalColumns(approval.state().name(), json.toString(), StoredForm.of(approval.cancelledParts()));
    }

    static ApprovalColumns read(ResultSet row) throws SQLException {
        return new ApprovalColumns(
                row.getString("approval_state"), row.getString("approval"), row.getBytes("approval_cancelled"));
    }

    @Nullable
    Approval approval() {
        if (json == null) {
            return null;
        }
        ObjectNode tree = (ObjectNode) Json.MAPPER.readTree(json);
        String fingerprint = tree.path(FINGERPRINT).asString();
        if (!fingerprint.startsWith(MARK)) {
            return Json.MAPPER.treeToValue(tree, Approval.class);
        }
        tree.put(FINGERPRINT, fingerprint.substring(MARK.length()));
        return Json.MAPPER.treeToValue(tree, Approval.class).withCancelled(StoredForm.parts(requireNonNull(cancelled)));
    }
}
