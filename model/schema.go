package model

import (
	"encoding/json"
)

// Schema returns the JSON Schema of a model file, for editors. It is made from
// the rules that read a file, with keys and words in their usual case.
func Schema() []byte {
	defs := map[string]*schema{}
	root := schemaOf(grammar(), defs)
	root.Dialect, root.Title, root.Definitions = "http://json-schema.org/draft-07/schema#", "fbsurf model", defs
	data, _ := json.MarshalIndent(root, "", "  ") // plain values cannot fail
	return append(data, '\n')
}

// schema is the part of JSON Schema, draft 7, that the rules need.
type schema struct {
	Dialect       string             `json:"$schema,omitempty"`
	Ref           string             `json:"$ref,omitempty"`
	Title         string             `json:"title,omitempty"`
	Description   string             `json:"description,omitempty"`
	Type          []string           `json:"type,omitempty"`
	Enum          []json.RawMessage  `json:"enum,omitempty"`
	Items         *schema            `json:"items,omitempty"`
	MinItems      int                `json:"minItems,omitempty"`
	MaxItems      int                `json:"maxItems,omitempty"`
	Properties    map[string]*schema `json:"properties,omitempty"`
	Others        json.RawMessage    `json:"additionalProperties,omitempty"`
	MaxProperties int                `json:"maxProperties,omitempty"`
	Required      []string           `json:"required,omitempty"`
	Dependencies  map[string]*schema `json:"dependencies,omitempty"`
	AllOf         []*schema          `json:"allOf,omitempty"`
	AnyOf         []*schema          `json:"anyOf,omitempty"`
	OneOf         []*schema          `json:"oneOf,omitempty"`
	Definitions   map[string]*schema `json:"definitions,omitempty"`
}

func schemaOf(r *rule, defs map[string]*schema) *schema {
	if r.name != "" {
		if defs[r.name] == nil {
			unnamed := *r
			unnamed.name = ""
			defs[r.name] = &schema{}
			*defs[r.name] = *schemaOf(&unnamed, defs)
		}
		return &schema{Ref: "#/definitions/" + r.name}
	}
	s := &schema{}
	switch r.kind {
	case numberKind, textKind, fileKind:
		s.Type = []string{"number", "string"}
	case choiceKind:
		for _, word := range r.words {
			if word != "true" && word != "false" {
				word = `"` + word + `"`
			}
			s.Enum = append(s.Enum, json.RawMessage(word))
		}
	case listKind:
		s.Type, s.Items, s.MinItems, s.MaxItems = []string{"array"}, schemaOf(r.item, defs), r.min, r.max
		if r.lone {
			return &schema{AnyOf: []*schema{s.Items, s}}
		}
	case namedKind:
		s.Type, s.MaxProperties = []string{"object", "null"}, r.max
		s.Others, _ = json.Marshal(schemaOf(r.item, defs))
	case eitherKind:
		for _, option := range r.options {
			s.AnyOf = append(s.AnyOf, schemaOf(option, defs))
		}
	case recordKind:
		return recordSchema(r, defs)
	}
	return s
}

func recordSchema(r *rule, defs map[string]*schema) *schema {
	having := func(keys []string) (each []*schema) {
		for _, key := range keys {
			each = append(each, &schema{Required: []string{key}})
		}
		return each
	}
	s := &schema{
		Type: []string{"object"}, Others: json.RawMessage("false"),
		Properties: map[string]*schema{}, Dependencies: map[string]*schema{},
		Required: r.keys(func(f field) bool { return f.required }),
		OneOf:    having(r.keys(isForm)),
	}
	for _, f := range r.fields {
		p := schemaOf(f.rule, defs)
		if p.Ref != "" {
			p = &schema{AllOf: []*schema{p}} // draft 7 ignores what stands beside a reference
		}
		p.Description = f.doc
		s.Properties[f.key] = p
		if f.with != nil {
			s.Dependencies[f.key] = &schema{AnyOf: having(f.with)}
		}
	}
	return s
}
