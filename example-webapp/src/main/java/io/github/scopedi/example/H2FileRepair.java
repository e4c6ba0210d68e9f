package io.github.scopedi.example;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.h2.engine.ConnectionInfo;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.h2.mvstore.SingleFileStore;
import org.h2.store.fs.FileUtils;
import org.h2.util.IOUtils;
import org.slf4j.LoggerFactory;

/**
 * Rewrites an H2 file that a crash has left behind, before H2 opens the file. If the crashed program reused file space,
 * as earlier releases did, H2's quick recovery misses the last commits. A scan of the whole file still finds them.
 */
final class H2FileRepair {
    private H2FileRepair() {}

    static void run(String jdbcUrl) throws IOException {
        ConnectionInfo database = new ConnectionInfo(jdbcUrl, null, null, null);
        String file = database.getName() + ".mv.db";
        if (database.isRemote() || !FileUtils.exists(file) || !FileUtils.canWrite(file)) {
            return;
        }
        try (FileChannel lockFile = FileChannel.open(Path.of(FileUtils.unwrap(file) + ".lock"), CREATE, WRITE)) {
            lockFile.lock(); // Two nodes that start together must not both replace the file.
            long quickRecoveryVersion;
            try (MVStore store = new MVStore.Builder().fileName(file).readOnly().open()) {
                quickRecoveryVersion = store.getCurrentVersion();
                Map<String, Object> header = store.getStoreHeader();
                if (header.containsKey("clean")
                        && quickRecoveryVersion >= DataUtils.readHexLong(header, "version", 0)) {
                    return;
                }
            } catch (MVStoreException inUseOrEncryptedOrCorrupt) {
                return; // H2 itself opens such a file, or says why it cannot.
            }
            Map<String, Object> storeSettings = new HashMap<>();
            try (MVStore scan = new MVStore.Builder()
                    .fileName(file)
                    .readOnly()
                    .recoveryMode()
                    .open()) {
                if (scan.getCurrentVersion() > quickRecoveryVersion) {
                    storeSettings.put("recoveryMode", 1);
                    IOUtils.copyFiles(file, file + ".bak");
                    LoggerFactory.getLogger(H2FileRepair.class)
                            .warn(
                                    "Recovering commits that H2 would have dropped. The old file is kept as {}.bak.",
                                    file);
                }
            }
            SingleFileStore source = new SingleFileStore(storeSettings);
            source.open(file, true, null);
            MVStore.compact(file, false, source);
        }
    }
}
