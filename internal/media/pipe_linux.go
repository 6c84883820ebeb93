package media

import (
	"os"

	"golang.org/x/sys/unix"
)

// WidenPipe lets a whole block wait in a pipe, so that both ends work at once.
// On anything else it fails, harmlessly.
func WidenPipe(file *os.File) {
	if raw, err := file.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { _, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, 1<<20) })
	}
}
