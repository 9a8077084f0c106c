package model

import "sync"

// grammar is the rule for a whole file. The keys of curves are in curves.go,
// and those of parts in part.go and the builders' files.
var grammar = sync.OnceValue(func() *rule {
	curve := curveRule()
	param := either("a number, an expression or {value, min, max}", numberRule, record(
		field{key: "value", rule: numberRule, required: true, doc: "The param's value."},
		field{key: "min", rule: numberRule, doc: "The low end of its slider."},
		field{key: "max", rule: numberRule, doc: "The high end of its slider."},
		field{key: "step", rule: numberRule, doc: "The step of its slider, such as 1 for a count."},
	))
	return record(
		field{key: "version", rule: numberRule, doc: "The version of the format: 1."},
		field{key: "name", rule: textRule, doc: "The model's name."},
		field{key: "units", rule: choice("mm", "cm", "m", "in"), doc: "The unit of lengths in the model; mm by default."},
		field{key: "tolerance", rule: lengthRule, doc: "How far the mesh may lie from the true surface, in mm; 0.01 by default."},
		field{key: "params", rule: &rule{kind: namedKind, item: param, max: maxNames}, doc: "Named numbers, for use in any expression."},
		field{key: "curves", rule: &rule{kind: namedKind, item: curve, max: maxNames}, doc: "Named curves."},
		field{key: "parts", rule: &rule{kind: namedKind, item: partRule(curve), max: maxParts}, doc: "Named parts, each with one builder."},
		field{key: "$schema", rule: textRule, doc: "Where an editor finds this schema."},
	)
})
