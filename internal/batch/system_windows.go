package batch

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// fileID is equal for every name of one file, through links and junctions too.
// Its zero value is no file's.
type fileID struct {
	volume uint32
	index  uint64
	path   string // only on a file system that numbers no files
}

func idOf(path string, _ fs.FileInfo) fileID {
	if id, ok := numberOf(path); ok {
		return id
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	path, _ = filepath.Abs(path)
	return fileID{path: strings.ToLower(path)}
}

func numberOf(path string) (id fileID, ok bool) {
	file := map[string]*os.File{Stdio: os.Stdin, os.Stdout.Name(): os.Stdout}[path]
	if file == nil {
		var err error
		if file, err = os.Open(path); err != nil {
			return id, false
		}
		defer func() { _ = file.Close() }()
	}
	var info windows.ByHandleFileInformation
	if windows.GetFileInformationByHandle(windows.Handle(file.Fd()), &info) != nil {
		return id, false
	}
	id = fileID{volume: info.VolumeSerialNumber, index: uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow)}
	return id, id.index != 0 && id.index != 1<<64-1
}

func copyOwner(*os.File, fs.FileInfo) {}

func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}

// checkWritable cannot tell, since only a write shows what an access list allows.
func checkWritable(string) error { return nil }

// tryLock reports whether the file could be locked, until it closes. The lock is on a byte
// far past the end, or others could not read.
func tryLock(file *os.File, exclusive bool) bool {
	flags := uint32(windows.LOCKFILE_FAIL_IMMEDIATELY)
	if exclusive {
		flags |= windows.LOCKFILE_EXCLUSIVE_LOCK
	}
	err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, &windows.Overlapped{OffsetHigh: 1 << 30})
	return !errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}
