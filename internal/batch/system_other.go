//go:build !unix

package batch

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// fileID is equal for every spelling of one name. Its zero value is no file's.
// It misses hard links, but replacing one of those leaves the others whole.
type fileID struct{ path string }

func idOf(path string, _ fs.FileInfo) fileID {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	path, _ = filepath.Abs(path)
	return fileID{strings.ToLower(path)}
}

func copyOwner(*os.File, fs.FileInfo) {}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, brokenPipe) || errors.Is(err, noData)
}

// checkWritable cannot tell, since only a write shows what an access list allows.
func checkWritable(string) error { return nil }
