' The ribbon's callback. Nothing here runs until a button is pressed.
Option Explicit

Private Const TITLE As String = "xlbinom"

Public Sub XlbinomPressed(ByVal control As Object)
    On Error GoTo Failed
    Select Case control.Tag
        Case "why"
            Perform "why", Application.ActiveCell.Formula
        Case "review"
            Perform "review", Application.ActiveWorkbook.Name
        Case Else
            Perform control.Tag, ""
    End Select
    Exit Sub
Failed:
    MsgBox "That could not be done: " & Err.Description, vbExclamation, TITLE
End Sub

Private Sub Perform(ByVal commandName As String, ByVal subject As String)
    Dim reply As Variant

    reply = XlbinomCall1("{{menu_call}}", "", Array(commandName, subject))
    If Not IsArray(reply) Then
        MsgBox "Python did not answer. " & BINOM_VERSION(), vbExclamation, TITLE
        Exit Sub
    End If
    Select Case reply(0, 0)
        Case "open"
            ' As a new workbook, so that Save asks where to keep it.
            Application.Workbooks.Add reply(0, 1)
        Case "browse"
            ThisWorkbook.FollowHyperlink reply(0, 1)
        Case "save"
            Application.ActiveWorkbook.SaveCopyAs reply(0, 1)
            Perform "audit", reply(0, 1)
        Case "evaluate"
            MsgBox FirstReason(reply), vbInformation, TITLE
        Case Else
            MsgBox reply(0, 1), vbInformation, TITLE
    End Select
End Sub

Private Function FirstReason(ByRef reply As Variant) As String
    Dim i As Long
    Dim reason As Variant

    FirstReason = "{{no_doubt}}"
    For i = 1 To UBound(reply, 2)
        reason = Application.ActiveSheet.Evaluate(reply(0, i))
        If VarType(reason) <> vbString Then
            FirstReason = "{{type_it}}" & vbLf & reply(0, i)
            Exit Function
        ElseIf reason <> "" Then
            FirstReason = reason
            Exit Function
        End If
    Next i
End Function
