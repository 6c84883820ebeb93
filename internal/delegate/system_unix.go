//go:build unix

package delegate

import (
	"io"
	"os"
	"os/exec"
	"strconv"
	"syscall"
)

const passesOpenFiles = true

// Name hands a file to the job, and returns what the program is to call it.
func (j *Job) Name(f *File) string {
	const firstExtra = 3
	_, _ = f.file.Seek(0, io.SeekStart) // on some systems the program shares the offset
	j.files = append(j.files, f.file)
	return "/dev/fd/" + strconv.Itoa(firstExtra+len(j.files)-1)
}

// isolate gives the program a group of its own, so that a wrapper's children end with it,
// and a terminal's interrupt reaches only us.
func isolate(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func killGroup(leader *os.Process) { _ = syscall.Kill(-leader.Pid, syscall.SIGKILL) }
