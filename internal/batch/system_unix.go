//go:build unix

package batch

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// fileID is equal for every name of one file. Its zero value is no file's.
type fileID struct{ device, inode uint64 }

func idOf(_ string, info fs.FileInfo) fileID {
	stat := info.Sys().(*syscall.Stat_t)
	return fileID{uint64(stat.Dev), stat.Ino} //nolint:unconvert // Dev is narrower on some systems
}

// copyOwner fails for most users on others' files, who then own the new file.
func copyOwner(file *os.File, from fs.FileInfo) {
	stat := from.Sys().(*syscall.Stat_t)
	if file.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = file.Chown(-1, int(stat.Gid))
	}
}

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

func checkWritable(path string) error { return unix.Access(path, unix.W_OK) }

// tryLock reports whether the file could be locked, which only an exclusive lock, its own
// or another's, prevents. The lock lasts until the file closes.
func tryLock(file *os.File, exclusive bool) bool {
	kind := unix.LOCK_SH
	if exclusive {
		kind = unix.LOCK_EX
	}
	return !errors.Is(unix.Flock(int(file.Fd()), kind|unix.LOCK_NB), unix.EWOULDBLOCK)
}
