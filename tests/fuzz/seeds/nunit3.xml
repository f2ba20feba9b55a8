<test-run><test-suite type="Assembly" name="Shop.dll" fullname="/b/net8.0/Shop.dll" result="Failed" site="Child"><failure/>
<test-suite type="TestFixture" fullname="Shop.Pay" result="Failed" site="Child"><failure/>
<test-case fullname="Shop.Pay.Rounds(1.5)" result="Failed" label="Error"/><test-case fullname="Shop.Pay.Rounds(2)" result="Passed"/>
<test-case fullname="Shop.Pay.Waits" result="Inconclusive"/></test-suite>
<test-suite type="TestFixture" fullname="Shop.Cart" result="Failed" site="TearDown"><test-case fullname="Shop.Cart.Adds" result="Warning"/></test-suite>
</test-suite></test-run>
