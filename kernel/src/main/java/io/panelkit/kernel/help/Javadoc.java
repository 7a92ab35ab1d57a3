package io.panelkit.kernel.help;

import com.sun.source.doctree.DocCommentTree;
import com.sun.source.doctree.DocTree;
import com.sun.source.doctree.EndElementTree;
import com.sun.source.doctree.EntityTree;
import com.sun.source.doctree.LinkTree;
import com.sun.source.doctree.LiteralTree;
import com.sun.source.doctree.ParamTree;
import com.sun.source.doctree.StartElementTree;
import com.sun.source.doctree.TextTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import io.panelkit.kernel.syntax.ParsedFile;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ClassUtils;
import org.apache.commons.text.StringEscapeUtils;

/** The API's comments, as Markdown. Each is empty where there is none. */
final class Javadoc {
  /** For each file, its comments by {@code Type}, {@code Type.FIELD} or {@code Type.name(A a)}. */
  private static final Map<Class<?>, Map<String, String>> FILES = new ConcurrentHashMap<>();

  private Javadoc() {}

  static String of(Class<?> type) {
    return find(type, "");
  }

  static String of(Enum<?> constant) {
    return find(constant.getDeclaringClass(), "." + constant.name());
  }

  /** A method's comment, or else that of the method which it overrides. */
  static String of(Method method) {
    String key =
        Stream.of(method.getParameterTypes())
            .map(Class::getSimpleName)
            .collect(Collectors.joining(",", "." + method.getName() + "(", ")"));
    for (Class<?> type :
        ClassUtils.hierarchy(method.getDeclaringClass(), ClassUtils.Interfaces.INCLUDE)) {
      if (!find(type, key).isEmpty()) {
        return find(type, key);
      }
    }
    return "";
  }

  /** A method as one calls it, such as {@code iv(String regressorsAndInstruments)}. */
  static String signature(Method method) {
    return Stream.of(method.getParameters())
        .map(parameter -> typeOf(parameter) + " " + parameter.getName())
        .collect(Collectors.joining(", ", method.getName() + "(", ")"));
  }

  private static String typeOf(Parameter parameter) {
    String type = parameter.getParameterizedType().getTypeName().replaceAll("\\b[a-z]\\w*\\.", "");
    return (parameter.isVarArgs() ? type.replaceFirst("\\[]$", "...") : type).replace('$', '.');
  }

  private static String find(Class<?> type, String member) {
    return FILES
        .computeIfAbsent(type.getNestHost(), Javadoc::read)
        .getOrDefault(type.getSimpleName() + member, "");
  }

  private static Map<String, String> read(Class<?> type) {
    Map<String, String> comments = new HashMap<>();
    Optional<ParsedFile> file = Api.sourceOf(type).map(ParsedFile::of);
    file.ifPresent(
        parsed ->
            collect(
                parsed, new TreePath(parsed.unit()), parsed.unit().getTypeDecls(), "", comments));
    return comments;
  }

  private static void collect(
      ParsedFile file,
      TreePath parent,
      List<? extends Tree> members,
      String owner,
      Map<String, String> comments) {
    for (Tree member : members) {
      TreePath path = new TreePath(parent, member);
      DocCommentTree comment = file.trees().getDocCommentTree(path);
      if (comment != null) {
        comments.putIfAbsent(key(owner, member), markdown(comment));
      }
      if (member instanceof ClassTree type) {
        collect(file, path, type.getMembers(), type.getSimpleName().toString(), comments);
      }
    }
  }

  private static String key(String owner, Tree member) {
    if (member instanceof MethodTree method) {
      return method.getParameters().stream()
          .map(parameter -> parameter.getType().toString().replaceAll("<.*>|@\\w+ |\\w+\\.", ""))
          .collect(Collectors.joining(",", owner + "." + method.getName() + "(", ")"));
    } else if (member instanceof VariableTree field) {
      return owner + "." + field.getName();
    }
    return member instanceof ClassTree type ? type.getSimpleName().toString() : "";
  }

  private static String markdown(DocCommentTree comment) {
    StringBuilder text = new StringBuilder(markdown(comment.getFullBody())).append("\n");
    for (DocTree tag : comment.getBlockTags()) {
      if (tag instanceof ParamTree parameter && !parameter.isTypeParameter()) {
        text.append("\n- `" + parameter.getName() + "`: " + markdown(parameter.getDescription()));
      }
    }
    return text.toString().replaceAll(" *\n\n\\s*", "\n\n").strip();
  }

  private static String markdown(List<? extends DocTree> parts) {
    StringBuilder text = new StringBuilder();
    boolean inExample = false;
    for (DocTree part : parts) {
      if (part instanceof StartElementTree element) {
        inExample |= element.getName().contentEquals("pre");
        text.append(
            switch (element.getName().toString()) {
              case "p", "ul", "ol" -> "\n\n";
              case "li" -> "\n- ";
              default -> "";
            });
      } else if (part instanceof EndElementTree element) {
        inExample &= !element.getName().contentEquals("pre");
      } else if (part instanceof LiteralTree code) {
        String body = code.getBody().getBody();
        text.append(
            inExample
                ? "\n\n```java\n" + body.stripTrailing().stripIndent().strip() + "\n```\n\n"
                : "`" + body.replaceAll("\\s+", " ") + "`");
      } else if (part instanceof LinkTree link) {
        text.append(
            link.getLabel().isEmpty()
                ? "`"
                    + link.getReference().getSignature().replaceFirst("^#", "").replace('#', '.')
                    + "`"
                : markdown(link.getLabel()));
      } else if (part instanceof EntityTree) {
        text.append(StringEscapeUtils.unescapeHtml4(part.toString()));
      } else if (part instanceof TextTree words) {
        text.append(words.getBody().replaceAll("\\s+", " "));
      }
    }
    return text.toString();
  }
}
