package cond

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxExpansion bounds the bytes produced while expanding one condition's variables.
const maxExpansion = 1 << 20

func (ev *evaluator) spend(bytes int) error {
	if ev.work += bytes + 1; ev.work > maxExpansion {
		return fmt.Errorf("symbolic expansion exceeds the %w of %d bytes", ErrLimit, maxExpansion)
	}
	return nil
}

// deeper runs expand one level down, so that a variable that names itself ends.
func (ev *evaluator) deeper(expand func() (string, error)) (string, error) {
	if ev.depth >= maxSymbolicDepth {
		return "", fmt.Errorf("symbolic expressions nest at most %d deep", maxSymbolicDepth)
	}
	ev.depth++
	defer func() { ev.depth-- }()
	return expand()
}

// variable returns a variable's value with the references in it resolved.
func (ev *evaluator) variable(name string) (string, error) {
	return ev.deeper(func() (string, error) { return ev.expandText(ev.env.fold(name).Text) })
}

// expandText resolves the expressions in free text. A < that opens none stays text.
func (ev *evaluator) expandText(text string) (string, error) {
	var b strings.Builder
	for text != "" {
		value, width := text[:1], 1
		if opensPart(text) {
			part, n, err := parseSymbolic(text)
			if err == nil {
				if value, err = ev.expandPart(part); err != nil {
					return "", err
				}
				width = n
			}
			if err := ev.spend(n); err != nil {
				return "", err
			}
		}
		b.WriteString(value)
		text = text[width:]
	}
	return b.String(), ev.spend(b.Len())
}

func (ev *evaluator) expandParts(parts []symbolicPart) (string, error) {
	var b strings.Builder
	for _, part := range parts {
		value, err := ev.expandPart(part)
		if err != nil {
			return "", err
		}
		b.WriteString(value)
	}
	return b.String(), nil
}

func (ev *evaluator) expandPart(part symbolicPart) (string, error) {
	for _, alt := range part.alternatives {
		if value, err := ev.expandAlternative(alt); value != "" || err != nil {
			return value, err
		}
	}
	return part.literal, nil
}

func (ev *evaluator) expandAlternative(alt alternative) (string, error) {
	if alt.function != "" {
		return ev.call(alt)
	}
	body, err := ev.expandParts(alt.body)
	if err != nil {
		return "", err
	}
	switch alt.prefix {
	case 0:
		return ev.variable(body)
	case '!':
		return body, nil
	case '?':
		return ev.env.fold(body).Text, nil
	case '%':
		return ev.env.fold("%" + body).Text, nil
	}
	return ev.fromMachine(string(alt.prefix) + body), nil
}

func (ev *evaluator) fromMachine(expression string) string {
	return ev.env.fold("<" + expression + ">").Text
}

var functionArity = map[string]int{"vercmp": 2, "fverpcmp": 2, "fverfcmp": 2, "ifte": 3}

func (ev *evaluator) call(alt alternative) (string, error) {
	name := strings.ToLower(alt.function)
	if want, known := functionArity[name]; known && len(alt.arguments) != want {
		return "", fmt.Errorf("$%s takes %d arguments, not %d", name, want, len(alt.arguments))
	}
	args := make([]string, len(alt.arguments))
	for i, argument := range alt.arguments {
		value, err := ev.expandParts(argument)
		if err != nil {
			return "", err
		}
		args[i] = strings.TrimSpace(value)
	}
	switch name {
	case "vercmp":
		return versionSign(args[0], args[1]), nil
	case "fverpcmp", "fverfcmp":
		return versionSign(ev.fromMachine("$"+strings.TrimSuffix(name, "cmp")+"("+args[0]+")"), args[1]), nil
	case "ifte":
		return ev.deeper(func() (string, error) { return ev.choose(args[0], args[1], args[2]) })
	}
	value := ev.fromMachine("$" + name + "(" + strings.Join(args, ",") + ")")
	if value == "" && (name == "fverp" || name == "fverf") {
		value = "0.0.0.0"
	}
	return value, nil
}

// versionSign compares as $vercmp does; a missing version counts as 0.0.0.0.
func versionSign(x, y string) string {
	a, _ := dottedNumbers(x)
	b, _ := dottedNumbers(y)
	return strconv.Itoa(slices.Compare(a[:], b[:]))
}

func (ev *evaluator) choose(condition, then, otherwise string) (string, error) {
	e, err := Parse(condition, Tarma)
	if err != nil {
		return "", fmt.Errorf("in the condition of $ifte: %w", err)
	}
	holds, err := ev.eval(e)
	if holds {
		return then, err
	}
	return otherwise, err
}
