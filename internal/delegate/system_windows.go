package delegate

import (
	"os"
	"os/exec"
	"syscall"
)

const passesOpenFiles = false

// Name returns what the program is to call a file.
func (*Job) Name(f *File) string { return f.file.Name() }

// isolate lets a console's interrupt reach only us.
func isolate(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func killGroup(leader *os.Process) { _ = leader.Kill() }
