// Package slurm writes and submits the jobs of a campaign: an array with a
// task for each shard, and a job that merges them.
//
// References:
//   - The manual pages sbatch(1) and slurm.conf(5) of Slurm 22.05.
package slurm

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Resources are what each job asks of the cluster. A zero field leaves the
// cluster's default.
type Resources struct {
	Partition, Account, QOS string
	Time, Memory            string // in sbatch's notation
	CPUs                    int    // for each task of the array
	MaxRunning              int    // tasks at a time
	Exclusive               bool   // no other job shares a task's node
}

// A Job is one experiment, split into shards. Its paths are absolute.
type Job struct {
	Resources
	Name       string // of the experiment
	Program    string // the experiment command
	Definition string // a file or a built-in name
	Out        string // the folder that holds the result's folder
	Result     string // the result's folder
	Logs       string // a folder that exists; empty leaves the logs to Slurm's default
	Shards     int
	Tasks      []int // the shards to run, in rising order
	Force      bool
	// CommandDir, if set, allows the definition's outside programs, and is where they run.
	CommandDir string
}

var (
	timeLimit = regexp.MustCompile(`^((\d+-)?\d+(:\d+){0,2}|(?i:unlimited|infinite))$`)
	memory    = regexp.MustCompile(`^\d+(?i:[KMGT]B?)?$`)
	notInName = regexp.MustCompile(`[^\pL\pN_.-]+`)
)

// Check reports everything in the job that sbatch would refuse or misread.
func (j *Job) Check() error {
	var errs []error
	refuse := func(format string, args ...any) { errs = append(errs, fmt.Errorf(format, args...)) }
	if j.CPUs < 1 {
		refuse("--cpus-per-task is %d; it must be at least 1", j.CPUs)
	}
	if j.MaxRunning < 0 {
		refuse("--max-running is %d; it cannot be negative", j.MaxRunning)
	}
	if j.Time != "" && !timeLimit.MatchString(j.Time) {
		refuse("--time %q is not a Slurm time; write minutes (90), hours:minutes:seconds (1:30:00) or days-hours (2-12)", j.Time)
	}
	if j.Memory != "" && !memory.MatchString(j.Memory) {
		refuse("--mem %q is not a Slurm size; write a whole number and K, M, G or T, such as 4G", j.Memory)
	}
	// A directive is one line, and a backslash switches off the patterns in a log's name.
	unfit := func(r rune) bool { return r == '\\' || unicode.IsControl(r) }
	for _, text := range []string{j.Partition, j.Account, j.QOS, filepath.ToSlash(j.Logs)} {
		if strings.ContainsFunc(text, unfit) {
			refuse("%q holds a backslash or a control character, which Slurm cannot take", text)
		}
	}
	return errors.Join(errs...)
}

// ArrayScript is the batch script that runs the shards.
func (j *Job) ArrayScript() string {
	s := newScript(j.arrayOptions())
	if j.Force {
		// A requeued task keeps the runs that it has made.
		s.WriteString("\nforce=--force\n[ \"${SLURM_RESTART_COUNT:-0}\" = 0 ] || force=")
	}
	fmt.Fprintf(s, "\nexec %s run %s --out %s --workers %d --shard \"$SLURM_ARRAY_TASK_ID/%d\"",
		quote(j.Program), quote(j.Definition), quote(j.Out), j.CPUs, j.Shards)
	if j.CommandDir != "" {
		s.WriteString(" --allow-commands --command-dir " + quote(j.CommandDir))
	}
	if j.Force {
		s.WriteString(" $force")
	}
	return s.String() + "\n"
}

// mergeScript is the batch script that joins the shards.
func (j *Job) mergeScript() string {
	return newScript(j.mergeOptions()).String() + "\nexec " + j.MergeCommand() + "\n"
}

// MergeCommand is the shell command that joins the shards.
func (j *Job) MergeCommand() string {
	return fmt.Sprintf("%s merge %s --shards %d", quote(j.Program), quote(j.Result), j.Shards)
}

// An option is one of sbatch's. One with no value is a switch.
type option struct{ name, value string }

func (j *Job) options(suffix, logPattern string) []option {
	log := ""
	if j.Logs != "" {
		log = strings.ReplaceAll(filepath.ToSlash(j.Logs), "%", "%%") + "/" + logPattern
	}
	return slices.DeleteFunc([]option{
		{"job-name", j.jobName() + suffix}, {"output", log},
		{"open-mode", "append"}, // or a requeued task would empty its log
		{"partition", j.Partition}, {"account", j.Account}, {"qos", j.QOS}, {"time", j.Time}, {"mem", j.Memory}, {"ntasks", "1"},
	}, func(o option) bool { return o.value == "" })
}

func (j *Job) jobName() string { return notInName.ReplaceAllString(j.Name, "_") }

func (j *Job) mergeOptions() []option { return j.options("-merge", "merge-%j.log") }

func (j *Job) arrayOptions() []option {
	array := ranges(j.Tasks)
	if j.MaxRunning > 0 {
		array += "%" + strconv.Itoa(j.MaxRunning)
	}
	options := append(j.options("", "shard-%A_%a.log"), option{"array", array}, option{"cpus-per-task", strconv.Itoa(j.CPUs)})
	if j.Exclusive {
		options = append(options, option{name: "exclusive"})
	}
	return options
}

func (o option) String() string { return strings.TrimSuffix("--"+o.name+"="+o.value, "=") }

// newScript starts a script with its directives. It is sbatch that reads these
// lines and not the shell: it knows quotes, backslashes and comments, and
// expands nothing.
func newScript(options []option) *strings.Builder {
	s := new(strings.Builder)
	s.WriteString("#!/bin/sh\n")
	for _, o := range options {
		if o.value != "" && !plainWord.MatchString(o.value) {
			o.value = `"` + strings.ReplaceAll(o.value, `"`, `\"`) + `"`
		}
		fmt.Fprintln(s, "#SBATCH", o)
	}
	return s
}

var plainWord = regexp.MustCompile(`^[\w%+,./:@-]+$`)

// quote makes text one word of a POSIX shell command.
func quote(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// ranges writes rising numbers as sbatch does: "0-2,5".
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		part := strconv.Itoa(numbers[0])
		if n > 1 {
			part += "-" + strconv.Itoa(numbers[n-1])
		}
		parts, numbers = append(parts, part), numbers[n:]
	}
	return strings.Join(parts, ",")
}
