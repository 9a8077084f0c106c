package main

import (
	"errors"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/fbsurf/fbsurf/fair"
	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
)

// eachGoal visits the goals with their measures in a result.
func (job *fairing) eachGoal(result fair.Result, visit func(g goal, measures []float64)) {
	rest := result.Measures
	for _, g := range job.goals {
		visit(g, rest[:len(g.targets)])
		rest = rest[len(g.targets):]
	}
}

func (job *fairing) unreachable(result fair.Result) error {
	var asked, nearest, settings []string
	hint := ""
	job.eachGoal(result, func(g goal, measures []float64) {
		if g.aim {
			asked = append(asked, g.name+" "+g.text(g.targets[0].Value))
			nearest = append(nearest, g.text(measures[0]))
		}
		if g.aim && g.name == "volume" && g.targets[0].Value < measures[0]/100 {
			hint = "; a bare volume is in " + g.unit + ", so write 80cm3 or 80ml for those"
		}
	})
	if len(asked) == 0 {
		return errors.New("the measures of --keep cannot be held once the numbers are moved into their ranges; widen a range, or keep less")
	}
	for i, k := range job.knobs[:min(len(job.knobs), 4)] {
		settings = append(settings, k.label+" = "+digitsText(result.X[i], 6))
	}
	if len(job.knobs) > len(settings) {
		settings = append(settings, "...")
	}
	return fmt.Errorf("%s is out of reach: the nearest found is %s, at %s; vary more numbers, widen a range or keep less%s",
		strings.Join(asked, " with "), strings.Join(nearest, " with "), strings.Join(settings, ", "), hint)
}

func (job *fairing) report(cmd *cobra.Command, result fair.Result, output string) error {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\tbefore\tafter\t")
	if e := job.energy; e != nil {
		fmt.Fprintf(table, "%s\t%#.6g\t%#.6g\t%s\n", nameText(e.name), e.start, result.Energy, changeText(e.start, result.Energy))
	}
	job.eachGoal(result, func(g goal, measures []float64) {
		if len(measures) == 1 {
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", nameText(g.name), g.text(g.start[0]), g.text(measures[0]), map[bool]string{true: "target", false: "kept"}[g.aim])
		} else {
			fmt.Fprintf(table, "%s\t\t\tkept\n", g.name)
		}
	})
	for i, k := range job.knobs {
		if result.X[i] != k.Value || k.Role == model.Param {
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", nameText(k.label), digitsText(k.Value, 9), digitsText(result.X[i], 12), k.limitText(result.X[i]))
		}
	}
	if err := table.Flush(); err != nil {
		return err
	}
	for line := range strings.Lines(text.String()) {
		fmt.Fprintln(cmd.OutOrStdout(), strings.TrimRight(line, " \n"))
	}
	if stopped := result.Stopped; errors.Is(stopped, fair.ErrEvaluations) {
		warnf(cmd, "stopped early, after %s trial shapes; the energy may fall further with a higher --max-evaluations", grouped(result.Evaluations))
	} else if stopped != nil {
		warnf(cmd, "stopped early: %v", stopped)
	}
	switch output {
	case "":
		fmt.Fprintln(cmd.ErrOrStderr(), "Nothing was written; give -o FILE to save the result.")
	case "-":
	default:
		fmt.Fprintf(cmd.OutOrStdout(), "wrote %s\n", output)
	}
	return nil
}

func changeText(before, after float64) string {
	if before == after || before <= 0 {
		return ""
	}
	return fmt.Sprintf("%+.3g%%", 100*(after/before-1))
}
