// Package expression compiles the arithmetic that a model may hold in place
// of any number. Angles are in degrees.
package expression

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"
	"github.com/fbsurf/fbsurf/internal/suggest"
	"github.com/fbsurf/fbsurf/internal/vec"
)

// MaxLength is the longest expression, in bytes.
const MaxLength = 4000

// Expr is a compiled expression. It is safe for concurrent use.
type Expr struct {
	// Names are the variables that it uses, each once.
	Names []string
	// Radians is whether it takes the sine, cosine or tangent of a multiple of
	// pi, as someone would who forgot that angles are in degrees.
	Radians bool
	root    term
}

// Env is what an expression is evaluated with.
type Env struct {
	// Values holds a value for each of the expression's Names.
	Values []float64
	// Unit is the length, in mm, that numbers such as 2cm are converted to.
	Unit float64
}

type term func(Env) float64

// Eval returns the expression's value, which may be NaN or infinite.
func (e *Expr) Eval(env Env) float64 { return e.root(env) }

var errSyntax = errors.New("an operator or a number is missing or out of place; write it like 2 * (height - 5)")

// Parse compiles text. An error gives the cause and a remedy, but not the text.
func Parse(text string) (*Expr, error) {
	if len(text) > MaxLength {
		return nil, fmt.Errorf("it has %d characters, and the limit is %d; move parts of it into params", len(text), MaxLength)
	}
	plain, operands, err := scan(text)
	if err != nil {
		return nil, err
	}
	tree, err := parser.Parse(plain)
	if err != nil {
		return nil, errSyntax
	}
	c := compiler{operands: operands}
	root := c.term(tree.Node)
	if c.err != nil {
		return nil, c.err
	}
	return &Expr{c.names, c.radians, root}, nil
}

type compiler struct {
	operands []operand
	names    []string
	radians  bool
	err      error
}

func (c *compiler) operand(n *ast.IdentifierNode) operand {
	i, _ := strconv.Atoi(n.Value[1:]) // scan wrote it
	return c.operands[i]
}

func (c *compiler) term(node ast.Node) term {
	switch n := node.(type) {
	case *ast.IdentifierNode:
		return c.leaf(c.operand(n))
	case *ast.UnaryNode:
		x := c.term(n.Node)
		if n.Operator == "-" {
			return func(e Env) float64 { return -x(e) }
		}
		return x
	case *ast.BinaryNode:
		return binary(operators[n.Operator], c.term(n.Left), c.term(n.Right))
	case *ast.CallNode:
		if callee, ok := n.Callee.(*ast.IdentifierNode); ok && c.operand(callee).name != "" {
			return c.call(strings.ToLower(c.operand(callee).name), n.Arguments)
		}
	}
	c.err = errSyntax
	return nil
}

func (c *compiler) leaf(o operand) term {
	switch o.name {
	case "":
		return func(e Env) float64 { return o.Value * o.Unit.Factor(e.Unit) }
	case "pi":
		return func(Env) float64 { return math.Pi }
	}
	i := slices.Index(c.names, o.name)
	if i < 0 {
		i, c.names = len(c.names), append(c.names, o.name)
	}
	return func(e Env) float64 { return e.Values[i] }
}

func (c *compiler) call(name string, arguments []ast.Node) term {
	var args []term
	for _, a := range arguments {
		args = append(args, c.term(a))
	}
	f, known := functions[name]
	switch {
	case !known:
		c.err = fmt.Errorf("there is no function %q; use %s", name, suggest.Or(slices.Sorted(maps.Keys(functions))))
	case f.one != nil && len(args) == 1:
		c.radians = c.radians || f.angle && c.powerOfPi(arguments[0]) > 0
		return func(e Env) float64 { return f.one(args[0](e)) }
	case f.two != nil && (len(args) == 2 || f.folds && len(args) > 2):
		all := args[0]
		for _, next := range args[1:] {
			all = binary(f.two, all, next)
		}
		return all
	case f.one != nil:
		c.err = fmt.Errorf("%s takes 1 number, not %d; write a decimal comma as a point", name, len(args))
	default:
		c.err = fmt.Errorf("%s takes 2 numbers, not %d; write %[1]s(a, b)", name, len(args))
	}
	return nil
}

// powerOfPi returns how often pi is a factor of a term. The unit rad divides by it.
func (c *compiler) powerOfPi(node ast.Node) int {
	switch n := node.(type) {
	case *ast.IdentifierNode:
		if o := c.operand(n); o.name == "pi" {
			return 1
		} else if o.Unit == radian {
			return -1
		}
	case *ast.UnaryNode:
		return c.powerOfPi(n.Node)
	case *ast.BinaryNode:
		switch left, right := c.powerOfPi(n.Left), c.powerOfPi(n.Right); n.Operator {
		case "*":
			return left + right
		case "/":
			return left - right
		case "+", "-":
			return max(left, right)
		}
	}
	return 0
}

func binary(f func(x, y float64) float64, x, y term) term {
	return func(e Env) float64 { return f(x(e), y(e)) }
}

var operators = map[string]func(x, y float64) float64{
	"+":  func(x, y float64) float64 { return x + y },
	"-":  func(x, y float64) float64 { return x - y },
	"*":  func(x, y float64) float64 { return x * y },
	"/":  func(x, y float64) float64 { return x / y },
	"^":  math.Pow,
	"**": math.Pow,
}

type function struct {
	one   func(x float64) float64
	two   func(x, y float64) float64
	angle bool // it takes an angle
	folds bool // it takes more than two numbers as well
}

var functions = map[string]function{
	"sqrt":  {one: math.Sqrt},
	"abs":   {one: math.Abs},
	"exp":   {one: math.Exp},
	"sin":   {angle: true, one: func(x float64) float64 { sin, _ := vec.Sincos(x); return sin }},
	"cos":   {angle: true, one: func(x float64) float64 { _, cos := vec.Sincos(x); return cos }},
	"tan":   {angle: true, one: func(x float64) float64 { sin, cos := vec.Sincos(x); return sin / cos }},
	"atan2": {two: func(y, x float64) float64 { return math.Atan2(y, x) / math.Pi * 180 }},
	"min":   {two: math.Min, folds: true},
	"max":   {two: math.Max, folds: true},
}
