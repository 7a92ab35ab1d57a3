"""Jupyter's own conformance tests."""

import jupyter_kernel_test


class TestProtocol(jupyter_kernel_test.KernelTests):  # type: ignore[misc]
    kernel_name = "panelkit"
    language_name = "Java"
    file_extension = ".jshell"
    code_hello_world = 'System.out.println("hello, world")'
    code_stderr = 'System.err.println("oops")'
    completion_samples = [{"text": "PanelExc", "matches": ["PanelException"]}]
    complete_code_samples = ["1 + 1", "var x = 3;"]
    incomplete_code_samples = ["for (int i = 0; i < 3; i++) {"]
    code_generate_error = 'throw new PanelException("No.");'
    code_execute_result = [{"code": "6 * 7", "result": "42"}]
    code_display_data = [{"code": "display(help());", "mime": "text/html"}]
    code_inspect_sample = "Math.abs"

    # The kernel has no pager, keeps no history and offers no way to clear an output.
    test_pager = test_history = test_clear_output = None
