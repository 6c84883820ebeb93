//go:build !linux

package media

import "os"

// WidenPipe does nothing on this system.
func WidenPipe(*os.File) {}
